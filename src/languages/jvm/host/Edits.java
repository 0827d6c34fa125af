package runpress.host;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** Code with text inserted, and the way back from an offset in it to the author's own. */
public final class Edits {
  private final Source source;
  private final Span span;
  private final List<Insertion> insertions = new ArrayList<>();

  /** Of those at one offset, the lowest rank comes first. */
  private record Insertion(int offset, int rank, String text) {}

  public Edits(Source source) {
    this(source, source.whole());
  }

  /** Only a part of the source. Insertions are still given by their offsets in the whole. */
  public Edits(Source source, Span span) {
    this.source = source;
    this.span = span;
  }

  public Span span() {
    return span;
  }

  public Source source() {
    return source;
  }

  /** Surrounds a span. Wider spans end up outside; of equal ones, the earlier. */
  public Edits wrap(Span inner, String before, String after) {
    int width = inner.end() - inner.start() + 1;
    insertions.add(new Insertion(inner.start(), Integer.MAX_VALUE - width, before));
    insertions.add(0, new Insertion(inner.end(), width, after));
    insertions.sort(Comparator.comparingInt(Insertion::offset).thenComparingInt(Insertion::rank));
    return this;
  }

  /** Surrounds everything, other insertions included. */
  public Edits enclose(String before, String after) {
    insertions.add(0, new Insertion(span.start(), Integer.MIN_VALUE, before));
    insertions.add(new Insertion(span.end(), Integer.MAX_VALUE, after));
    return this;
  }

  public String text() {
    String code = source.withoutShebang();
    StringBuilder text = new StringBuilder();
    int copied = span.start();
    for (Insertion insertion : insertions) {
      text.append(code, copied, insertion.offset()).append(insertion.text());
      copied = insertion.offset();
    }
    return text.append(code, copied, span.end()).toString();
  }

  /** An offset inside an insertion gives the place of that insertion. */
  public int original(long edited) {
    int offset = (int) Math.max(edited, 0) + span.start();
    for (Insertion insertion : insertions) {
      if (offset > insertion.offset()) {
        offset = Math.max(insertion.offset(), offset - insertion.text().length());
      } else {
        break;
      }
    }
    return Math.min(offset, span.end());
  }

  public Span original(long start, long end) {
    return new Span(original(start), original(Math.max(start, end)));
  }
}
