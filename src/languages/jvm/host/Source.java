package runpress.host;

import java.util.Arrays;
import java.util.stream.IntStream;

/** A snippet's code. Lines and columns count from 1, offsets from 0. */
public final class Source {
  private final int snippet;
  private final String text;
  private final int[] lineStarts;

  public Source(int snippet, String text) {
    this.snippet = snippet;
    this.text = text;
    this.lineStarts =
        IntStream.rangeClosed(0, text.length())
            .filter(at -> at == 0 || text.charAt(at - 1) == '\n')
            .toArray();
  }

  public int snippet() {
    return snippet;
  }

  public String text() {
    return text;
  }

  public String text(Span span) {
    return text.substring(span.start(), span.end());
  }

  /** The text with a shebang line turned into a comment of the same length. */
  public String withoutShebang() {
    return text.startsWith("#!") ? "//" + text.substring(2) : text;
  }

  public int line(int offset) {
    int found = Arrays.binarySearch(lineStarts, Math.max(offset, 0));
    return found >= 0 ? found + 1 : -found - 1;
  }

  public int offset(int line, int column) {
    int start = lineStarts[Math.max(0, Math.min(line, lineStarts.length) - 1)];
    return Math.min(start + Math.max(column, 1) - 1, text.length());
  }

  public String lineText(int line) {
    int start = offset(line, 1);
    int end = text.indexOf('\n', start);
    return text.substring(start, end < 0 ? text.length() : end);
  }

  public int offset(Location place) {
    return offset(place.line(), place.column());
  }

  public Span whole() {
    return new Span(0, text.length());
  }

  /** An offset in code that was generated around this text gives the nearest end of it. */
  public Location at(int offset) {
    int inside = Math.max(0, Math.min(offset, text.stripTrailing().length()));
    int line = line(inside);
    return new Location(snippet, line, inside - lineStarts[line - 1] + 1);
  }

  /** Where the code on a line starts. Stack frames know no more than that. */
  public Location atLine(int line) {
    String code = lineText(line);
    return at(offset(line, 1) + code.length() - code.stripLeading().length());
  }
}
