package runpress.java;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.Tree;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import jdk.jshell.SourceCodeAnalysis;
import runpress.host.Edits;
import runpress.host.Source;
import runpress.host.Span;

/** Cuts loose code into the pieces that JShell takes one at a time. */
final class Pieces {
  private static final Pattern GAP = Pattern.compile("(?s)(?:[\\s;]++|//[^\\n]*+|/\\*.*?\\*/)*+");

  private static final Pattern VALUE_COMMENT = Pattern.compile("//+ *=>");

  private Pieces() {}

  static List<Syntax> of(Source source, SourceCodeAnalysis analysis) {
    String code = source.withoutShebang();
    List<Syntax> pieces = new ArrayList<>();
    for (int start = skipGap(code, 0); start < code.length(); ) {
      SourceCodeAnalysis.CompletionInfo info = analysis.analyzeCompletion(code.substring(start));
      // What is unfinished or broken goes to the compiler as a whole, for its error.
      int end =
          info.completeness().isComplete()
              ? code.length() - info.remaining().length()
              : code.length();
      end = end <= start ? code.length() : end;
      Syntax piece = Syntax.ofPiece(source, new Span(start, end));
      Matcher arrow = VALUE_COMMENT.matcher(code).region(start, end);
      // A value comment stands in for the semicolon of a line that is written as at a prompt.
      while (!piece.isSound() && arrow.find()) {
        Syntax shorter = Syntax.ofPiece(source, new Span(start, arrow.start()));
        piece = shorter.isSound() ? shorter : piece;
      }
      pieces.add(
          code.charAt(piece.span().end() - 1) == ';' && piece.span().end() < code.length()
              ? piece
              : trimmed(piece));
      start = skipGap(code, piece.span().end());
    }
    return pieces;
  }

  private static int skipGap(String code, int start) {
    Matcher gap = GAP.matcher(code).region(start, code.length());
    return gap.lookingAt() ? gap.end() : start;
  }

  /** A piece without its semicolon runs on through the comments after it. */
  private static Syntax trimmed(Syntax piece) {
    String code = piece.source().text();
    List<Span> literals = piece.literals();
    int end = piece.span().start();
    while (skipGap(code, end) < piece.span().end()) {
      int next = skipGap(code, end);
      end =
          literals.stream()
              .filter(literal -> literal.start() == next)
              .mapToInt(Span::end)
              .max()
              .orElse(next);
      end = Math.max(end, next + 1);
    }
    end += code.startsWith(";", end) ? 1 : 0;
    return end == piece.span().end()
        ? piece
        : Syntax.ofPiece(piece.source(), new Span(piece.span().start(), end));
  }

  /**
   * A sealed type may leave out {@code permits} if its subtypes are in its file. JShell puts each
   * type in a file of its own, so those of the same example are named for it.
   */
  static Edits withPermits(Edits code, Syntax piece, List<Syntax> all) {
    for (ClassTree type : piece.isSound() ? piece.types() : List.<ClassTree>of()) {
      if (type.getModifiers().getFlags().contains(Modifier.SEALED)
          && type.getPermitsClause().isEmpty()) {
        List<String> subtypes =
            all.stream()
                .flatMap(other -> other.types().stream())
                .filter(other -> isSubtype(other, type))
                .map(other -> other.getSimpleName().toString())
                .toList();
        int brace = piece.source().text().indexOf('{', piece.spanOf(type.getModifiers()).end());
        if (!subtypes.isEmpty()) {
          code.wrap(
              new Span(brace, brace + 1), " permits " + String.join(", ", subtypes) + " ", "");
        }
      }
    }
    return code;
  }

  private static boolean isSubtype(ClassTree candidate, ClassTree parent) {
    return Stream.<Tree>concat(
            Stream.ofNullable(candidate.getExtendsClause()),
            candidate.getImplementsClause().stream())
        .anyMatch(named -> parent.getSimpleName().contentEquals(named.toString().split("<", 2)[0]));
  }
}
