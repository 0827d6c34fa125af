package runpress.java;

import com.sun.source.tree.VariableTree;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import jdk.jshell.SourceCodeAnalysis;
import runpress.host.Edits;
import runpress.host.Source;
import runpress.host.Span;

/**
 * Writes loose code for the jshell command, which ends a piece at the first line where it could
 * end. A chain of calls or an {@code else} on a line of its own needs a bracket to hold it open.
 */
final class Script {
  private Script() {}

  static String of(Source source, List<Syntax> pieces, SourceCodeAnalysis analysis) {
    int end = pieces.isEmpty() ? 0 : pieces.get(pieces.size() - 1).span().end();
    Edits script =
        new Edits(
            source,
            new Span(
                0,
                source.offset(source.line(end), 1) + source.lineText(source.line(end)).length()));
    for (Syntax piece : pieces) {
      Pieces.withPermits(script, piece, pieces);
      if (couldEndEarly(source.text(piece.span()), analysis)) {
        initializerOf(piece)
            .ifPresentOrElse(
                value -> script.wrap(value, "(", ")"),
                () ->
                    script.wrap(
                        piece.span(),
                        "{ ",
                        source.text(piece.span()).matches("(?s).*[;}]") ? " }" : "; }"));
      }
    }
    return pieces.isEmpty() ? "" : script.text();
  }

  private static boolean couldEndEarly(String code, SourceCodeAnalysis analysis) {
    return IntStream.range(0, code.length())
        .filter(at -> code.charAt(at) == '\n')
        .anyMatch(
            at -> analysis.analyzeCompletion(code.substring(0, at)).completeness().isComplete());
  }

  private static Optional<Span> initializerOf(Syntax piece) {
    return piece
        .all(VariableTree.class)
        .filter(
            variable ->
                piece.spanOf(variable).end() == piece.span().end()
                    && variable.getInitializer() != null)
        .map(variable -> piece.spanOf(variable.getInitializer()))
        .findFirst();
  }
}
