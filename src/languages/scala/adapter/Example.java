package runpress.scala;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import runpress.host.Edits;
import runpress.host.Fault;
import runpress.host.Probes;
import runpress.host.Report;
import runpress.host.Snippet;
import runpress.host.Source;
import runpress.host.Span;
import runpress.host.ValueComments;
import runpress.scala.ScalaCompiler.Member;
import runpress.scala.ScalaCompiler.Outline;
import runpress.scala.ScalaCompiler.Role;
import runpress.scala.ScalaCompiler.Statement;
import runpress.scala.ScalaCompiler.Text;

/** A parsed example: a file if it has a package, and else the statements of an object. */
final class Example {
  private static final String PROBES = "_root_.runpress.host.Probes.";

  /** What may come before the value of a statement: nothing, or {@code val total: Int =}. */
  private static final String LEAD = "(?:va[lr] [^=]+=\\s*)?\\(*";

  private final Snippet snippet;
  private final Source source;
  private final Edits parsed;
  private final Outline outline;
  private final boolean isFile;
  private final List<Integer> functions = new ArrayList<>();
  private Map<Snippet.Probe, Span> subjects = Map.of();

  Example(Snippet snippet, ScalaCompiler compiler) {
    this.snippet = snippet;
    source = snippet.source();
    Edits whole = new Edits(source);
    isFile =
        snippet.code().contains("package")
            && compiler.parse(new Text(fileName(), whole.text())).hasPackage();
    Edits code = isFile ? whole : new Edits(source).enclose(opening("object Example {\n"), "\n}");
    Outline found = compiler.parse(new Text(fileName(), code.text()));
    for (int at = refusedFunction(code, found); at >= 0; at = refusedFunction(code, found)) {
      functions.add(at);
      found = compiler.parse(new Text(fileName(), nameFunction(code, at).text()));
    }
    parsed = code;
    outline = found;
  }

  /** Scala 3 takes a function literal as a statement at its prompt, but not in an object. */
  private int refusedFunction(Edits code, Outline found) {
    int arrow = found.problems().isEmpty() ? -1 : code.original(found.problems().get(0).point());
    if (isFile || arrow < 0 || !source.text().startsWith("=>", arrow)) {
      return -1;
    }
    String line = source.lineText(source.line(arrow));
    int start = source.offset(source.line(arrow), line.length() - line.stripLeading().length() + 1);
    return source.text().startsWith("(", start) && !functions.contains(start) ? start : -1;
  }

  private Edits nameFunction(Edits code, int start) {
    return code.wrap(new Span(start, start + 1), "val function$" + start + " = ", "");
  }

  /** Its code as the body of an object. */
  Edits body() {
    Edits code = new Edits(source);
    functions.forEach(start -> nameFunction(code, start));
    return code;
  }

  /** At the start of an object, {@code (n: Int) =>} would name its self type, unless it has one. */
  String opening(String head) {
    String code = snippet.code().replaceAll("(?m)^\\s*//.*$", "").strip();
    return code.startsWith("(") && code.contains("=>")
        ? head.stripTrailing() + " self_ =>\n"
        : head;
  }

  String fileName() {
    return snippet.name() + ".scala";
  }

  boolean isFile() {
    return isFile;
  }

  List<Fault> syntaxErrors() {
    if (outline.problems().isEmpty() && !isFile && outline.definitions() != 1) {
      int brace = source.text().lastIndexOf('}');
      return List.of(
          Fault.compile("this example closes a brace that it did not open", source.at(brace)));
    }
    // The first is certain. The others may be about the object around the example.
    return Compilers.faultsOf(outline.problems(), Map.of(fileName(), parsed)).stream()
        .limit(1)
        .toList();
  }

  private Span inSource(Span span) {
    return parsed.original(span.start(), span.end());
  }

  List<Statement> statements(Role role) {
    return outline.statements().stream()
        .filter(statement -> statement.role() == role)
        .map(statement -> new Statement(role, inSource(statement.span()), statement.name()))
        .toList();
  }

  /** {@code import a.b, c.d} is two statements, of which only the first has the keyword. */
  List<String> imports() {
    return statements(Role.IMPORT).stream()
        .map(statement -> "import " + source.text(statement.span()).replaceFirst("^import\\s+", ""))
        .toList();
  }

  /** Its imports and definitions, without those at the given offsets. */
  String declarations(List<Integer> omitted) {
    Stream<String> definitions =
        statements(Role.DEFINITION).stream()
            .map(Statement::span)
            .filter(span -> omitted.stream().noneMatch(span::contains))
            .map(source::text);
    return Stream.concat(imports().stream(), definitions).collect(Collectors.joining("\n"));
  }

  /** Whether one of its statements has this word in it. */
  boolean uses(String name) {
    return statements(Role.EXPRESSION).stream()
        .anyMatch(
            statement ->
                source
                    .text(statement.span())
                    .matches("(?s)(.*[^\\w\"])?\\Q" + name + "\\E\\s*\\(.*"));
  }

  /** Its imports, and the name of each definition or, if it has several or none, its code. */
  List<String> declares() {
    Stream<String> definitions =
        statements(Role.DEFINITION).stream()
            .map(each -> each.name().isEmpty() ? source.text(each.span()) : each.name());
    return Stream.concat(definitions, imports().stream()).toList();
  }

  private ValueComments.Role roleOf(Span span) {
    if (outline.bodies().stream().map(this::inSource).anyMatch(span::equals)) {
      return ValueComments.Role.OTHER;
    }
    boolean isAssigned = outline.assigned().stream().map(this::inSource).anyMatch(span::equals);
    return isAssigned ? ValueComments.Role.STATEMENT : ValueComments.Role.EXPRESSION;
  }

  /** The top-level statement whose value is that of this expression. */
  private Optional<Span> topLevelOf(Span expression) {
    return outline.statements().stream()
        .map(statement -> inSource(statement.span()))
        .filter(whole -> !isFile && whole.covers(expression))
        .filter(whole -> source.text(new Span(expression.end(), whole.end())).matches("\\)*"))
        .filter(whole -> source.text(new Span(whole.start(), expression.start())).matches(LEAD))
        .findFirst();
  }

  /** Whether the comment is an answer such as {@code res0: Int = 3}. */
  private boolean statesType(Snippet.Probe probe) {
    return source.text().substring(probe.offset()).matches("(?s)[^\\n]*\\bres\\d+: .*");
  }

  /** Tells the probes the types that the compiler found for the top-level values they watch. */
  void declareTypes(List<Member> members, Edits code) {
    subjects.forEach(
        (probe, span) -> {
          List<String> declared =
              topLevelOf(span).stream()
                  .flatMap(
                      whole ->
                          members.stream().filter(it -> whole.contains(code.original(it.offset()))))
                  .map(member -> Environment.withoutHolders(member.declaration()))
                  .filter(declaration -> declaration.matches("(?s)va[lr] \\S+: .*"))
                  .toList();
          if (declared.size() == 1) {
            Probes.declare(probe.id(), declared.get(0).split(": ", 2)[1]);
          }
        });
  }

  /** Its code with each expression that has a value comment made to report its value. */
  Edits withProbes(Edits code, Report report) {
    List<Span> literals = outline.literals().stream().map(this::inSource).toList();
    Set<Integer> comments = ValueComments.commentStarts(source.text(), literals, true);
    List<Span> expressions = outline.expressions().stream().map(this::inSource).toList();
    // The outline does not say which nested expressions are inside a `try`, so each may be.
    List<Span> guarded = expressions.stream().filter(span -> topLevelOf(span).isEmpty()).toList();
    subjects =
        ValueComments.attach(
            snippet, comments, expressions, span -> span, this::roleOf, guarded, report);
    subjects.forEach(
        (asked, span) -> {
          int probe = asked.id();
          if (!isFile && !snippet.interactive() && !snippet.values() && statesType(asked)) {
            topLevelOf(span)
                .filter(
                    statements(Role.EXPRESSION).stream().map(Statement::span).toList()::contains)
                .ifPresent(whole -> code.wrap(whole, "val stated" + probe + "_ = ", ""));
          }
          if (asked.catches()) {
            // Nothing has no value to go on with, and a statement needs none.
            boolean isStatement =
                statements(Role.EXPRESSION).stream().anyMatch(each -> each.span().equals(span));
            String type = isStatement ? "[Any]" : "";
            code.wrap(span, PROBES + "attempt" + type + "(" + probe + ", () => ", ")");
          }
          // Braces keep `x = 1` from being a named argument. Parentheses leave indentation
          // alone.
          boolean oneLine = source.line(span.start()) == source.line(span.end());
          String call = PROBES + "value(" + PROBES + "start(" + probe + "), ";
          code.wrap(span, call + (oneLine ? "{" : "("), oneLine ? "})" : "))");
        });
    return code;
  }
}
