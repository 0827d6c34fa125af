package runpress.java;

import com.sun.source.tree.IdentifierTree;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.ExpressionSnippet;
import jdk.jshell.JShell;
import jdk.jshell.MethodSnippet;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.TypeDeclSnippet;
import jdk.jshell.VarSnippet;
import jdk.jshell.spi.SPIResolutionException;
import runpress.host.Edits;
import runpress.host.Fault;
import runpress.host.Javac;
import runpress.host.Source;
import runpress.host.Span;

/** Turns JShell's events into faults, and into the answers that the jshell command gives. */
final class Feedback {
  private final Shell shell;
  private final JShell jshell;

  Feedback(Shell shell) {
    this.shell = shell;
    jshell = shell.jshell();
  }

  List<Fault> errors(Shell.Result result) {
    return result.own().stream()
        .filter(event -> event.status() == Snippet.Status.REJECTED)
        .flatMap(event -> errors(event.snippet()).stream())
        .distinct()
        .toList();
  }

  private List<Fault> errors(Snippet snippet) {
    Edits code = shell.codeOf(snippet);
    List<Fault> faults =
        jshell
            .diagnostics(snippet)
            .filter(Diag::isError)
            .map(error -> faultOf(error, code))
            .toList();
    return faults.isEmpty()
        ? List.of(Fault.compile("JShell rejects this code", code.source(), code.span()))
        : faults;
  }

  private static Fault faultOf(Diag error, Edits code) {
    String message =
        error.getMessage(Locale.ROOT).replaceAll("(?m)^ +location: class *$", "").strip();
    Span span =
        Javac.spanOf(code, error.getStartPosition(), error.getPosition(), error.getEndPosition());
    Fault fault = Fault.compile(Javac.withShortNames(message), code.source(), span);
    String marks = fault.length() == 1 ? "^" : "^" + "-".repeat(fault.length() - 2) + "^";
    String quoted =
        code.source().lineText(fault.at().line())
            + "\n"
            + " ".repeat(fault.at().column() - 1)
            + marks;
    return fault.shownAs(barred("Error:\n" + message + "\n" + quoted));
  }

  static Fault thrown(Fault fault) {
    return fault.shownAs(barred("Exception " + fault.shown()));
  }

  private static String barred(String text) {
    return text.lines().map(line -> "|  " + line).collect(Collectors.joining("\n"));
  }

  /** What a declaration still waits for, as javac's errors. */
  List<Fault> unresolved(Snippet snippet) {
    Snippet.Status status = jshell.status(snippet);
    if (status == Snippet.Status.VALID || status == Snippet.Status.OVERWRITTEN) {
      return List.of();
    }
    List<String> missing = missingFor(snippet);
    Edits code = shell.codeOf(snippet);
    return missing.isEmpty()
        ? errors(snippet)
        : missing.stream()
            .map(
                symbol ->
                    Fault.compile(
                        "cannot find symbol\n  symbol:   " + symbol,
                        code.source(),
                        find(symbol, code)))
            .toList();
  }

  private List<String> missingFor(Snippet snippet) {
    return snippet instanceof DeclarationSnippet declaration
        ? jshell.unresolvedDependencies(declaration).toList()
        : List.of();
  }

  /** JShell tells only what is missing, such as "method area(int)", and not where. */
  private static Span find(String symbol, Edits code) {
    String name = symbol.replaceAll("^\\w+ +|[(<].*", "");
    Source source = code.source();
    Syntax syntax = Syntax.ofPiece(source, code.span());
    return syntax
        .all(IdentifierTree.class)
        .filter(identifier -> identifier.getName().contentEquals(name))
        .map(syntax::spanOf)
        .findFirst()
        .orElse(code.span());
  }

  /** Code has called a declaration that still waits for something. */
  List<Fault> attempted(SPIResolutionException missing) {
    String className = missing.getStackTrace()[0].getClassName();
    return jshell
        .snippets()
        .filter(each -> jshell.status(each) == Snippet.Status.RECOVERABLE_DEFINED)
        .filter(
            each -> className.startsWith(jshell.sourceCodeAnalysis().wrapper(each).fullClassName()))
        .findFirst()
        .map(
            snippet ->
                List.of(
                    unresolved(snippet)
                        .get(0)
                        .shownAs(
                            barred(
                                "attempted to call "
                                    + titleOf(snippet)
                                    + " which cannot be invoked until "
                                    + awaited(snippet)))))
        .orElse(List.of(Fault.compile("this uses a declaration that is not complete", null)));
  }

  Optional<String> answer(SnippetEvent event, Shell.Result result) {
    Snippet snippet = event.snippet();
    if (snippet instanceof VarSnippet variable && event.status().isDefined()) {
      return Optional.of(variable.name() + " ==> " + Spellings.literal(result.valueOf(event)));
    }
    if (snippet instanceof ExpressionSnippet expression) {
      return Optional.of(expression.name() + " ==> " + Spellings.literal(result.valueOf(event)));
    }
    if (!(snippet instanceof DeclarationSnippet)) {
      return Optional.empty();
    }
    boolean replaces =
        result.events().stream().anyMatch(other -> other.status() == Snippet.Status.OVERWRITTEN);
    String use =
        !event.status().isDefined()
            ? "referenced"
            : snippet instanceof MethodSnippet ? "invoked" : "instantiated or its methods invoked";
    String rest =
        event.status() == Snippet.Status.VALID
            ? ""
            : ", however, it cannot be " + use + " until " + awaited(snippet);
    return Optional.of(barred((replaces ? "replaced " : "created ") + titleOf(snippet) + rest));
  }

  private String awaited(Snippet snippet) {
    List<String> missing = missingFor(snippet);
    if (missing.size() < 2) {
      return missing.isEmpty() ? "this error is corrected" : missing.get(0) + " is declared";
    }
    int last = missing.size() - 1;
    return String.join(", ", missing.subList(0, last))
        + ", and "
        + missing.get(last)
        + " are declared";
  }

  private static String titleOf(Snippet snippet) {
    if (snippet instanceof MethodSnippet method) {
      return "method " + method.name() + "(" + method.parameterTypes() + ")";
    }
    String kind = snippet.subKind().name().replace("_SUBKIND", "").toLowerCase(Locale.ROOT);
    String title =
        snippet instanceof TypeDeclSnippet ? kind.replace("_type", " interface") : "variable";
    return title + " " + ((DeclarationSnippet) snippet).name();
  }
}
