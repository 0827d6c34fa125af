package runpress.host;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Gives Runpress the positions in a snippet, and is told which statement each comment is about. */
public final class ValueComments {
  /** What a piece of code is. The {@code Site} of subjects.ts explains the kinds. */
  public enum Role {
    EXPRESSION,
    STATEMENT,
    BLOCK,
    OPERAND,
    OTHER
  }

  private ValueComments() {}

  /**
   * Returns each probe's statement, and reports those that start no comment.
   *
   * @param comments the offsets at which comments start
   * @param guarded the code whose errors the example may catch itself
   */
  public static <T> Map<Snippet.Probe, T> attach(
      Snippet snippet,
      Set<Integer> comments,
      List<T> statements,
      Function<T, Span> spanOf,
      Function<T, Role> roleOf,
      List<Span> guarded,
      Report report) {
    Map<Snippet.Probe, T> targets = new LinkedHashMap<>();
    if (snippet.probes().isEmpty()) {
      return targets;
    }
    List<Object> sites =
        statements.stream().map(each -> siteOf(spanOf.apply(each), roleOf.apply(each))).toList();
    String answer =
        report.ask("outline", Map.of("comments", comments, "sites", sites, "guarded", guarded));
    for (String word : answer.isBlank() ? new String[0] : answer.split(" ")) {
      String[] parts = word.split(":", -1);
      int id = Integer.parseInt(parts[0]);
      if (parts[1].equals("text")) {
        report.notComment(id);
        continue;
      }
      Snippet.Probe own = snippet.probes().stream().filter(it -> it.id() == id).toList().get(0);
      Snippet.Probe probe =
          new Snippet.Probe(
              id, own.offset(), own.shows(), !parts[2].isEmpty(), parts[2].equals("catch"));
      targets.put(probe, statements.get(Integer.parseInt(parts[1])));
    }
    return targets;
  }

  private static Object siteOf(Span span, Role role) {
    String kind = role.name().toLowerCase(Locale.ROOT);
    return Map.of("start", span.start(), "end", span.end(), "kind", kind);
  }

  /**
   * Where comments start in code with C's two kinds, for parsers whose trees leave them out.
   *
   * @param literals the spans that the parser found to be literal text
   * @param nested whether one block comment may hold another
   */
  public static Set<Integer> commentStarts(String code, List<Span> literals, boolean nested) {
    boolean[] literal = new boolean[code.length()];
    for (Span span : literals) {
      for (int at = Math.max(span.start(), 0); at < Math.min(span.end(), code.length()); at++) {
        literal[at] = true;
      }
    }
    Set<Integer> starts = new HashSet<>();
    int at = 0;
    while (at < code.length()) {
      if (literal[at] || !code.startsWith("//", at) && !code.startsWith("/*", at)) {
        at++;
      } else {
        starts.add(at);
        at = code.startsWith("//", at) ? endOfLine(code, at) : endOfBlock(code, at, nested);
      }
    }
    return starts;
  }

  private static int endOfLine(String code, int start) {
    int end = code.indexOf('\n', start);
    return end < 0 ? code.length() : end;
  }

  private static int endOfBlock(String code, int start, boolean nested) {
    int at = start + 2;
    while (at < code.length() && !code.startsWith("*/", at)) {
      at = nested && code.startsWith("/*", at) ? endOfBlock(code, at, true) : at + 1;
    }
    return at + 2;
  }
}
