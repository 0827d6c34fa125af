package runpress.scala;

import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import runpress.host.Compilation;
import runpress.host.Edits;
import runpress.host.Fault;
import runpress.host.Probes;
import runpress.host.Scope;
import runpress.host.Source;
import runpress.host.Span;

/** Keeps one compiler for a scope as long as what it has read stays true, and words its errors. */
final class Compilers {
  private final Scope scope;
  private final List<Path> library;
  private List<String> options = List.of();
  private ScalaCompiler compiler;
  private int classPathVersion;

  Compilers(Scope scope, List<Path> jars) {
    this.scope = scope;
    library = new ArrayList<>(jars);
    library.add(Scope.jarOf(Probes.class));
  }

  void useOptions(List<String> wanted) {
    if (!wanted.equals(options)) {
      options = wanted;
      discard();
    }
  }

  /** For when it has seen declarations that later examples must not. */
  void discard() {
    compiler = null;
  }

  /** Throws IllegalArgumentException for options that the compiler does not take. */
  ScalaCompiler current() {
    if (compiler == null || classPathVersion != scope.classPathVersion()) {
      classPathVersion = scope.classPathVersion();
      try {
        Class<?> scalac = Class.forName("runpress.scala.Scalac");
        compiler =
            (ScalaCompiler)
                scalac
                    .getConstructor(String.class, List.class)
                    .newInstance(scope.classPath(library), options);
      } catch (InvocationTargetException thrown) {
        throw thrown.getCause() instanceof RuntimeException own
            ? own
            : new IllegalStateException(thrown.getCause());
      } catch (ReflectiveOperationException error) {
        throw new IllegalStateException(error);
      }
    }
    return compiler;
  }

  /** Compiles whole files, by their names, and forgets them. */
  Compilation compileFiles(Map<String, Edits> files) {
    List<ScalaCompiler.Text> texts =
        files.entrySet().stream()
            .map(file -> new ScalaCompiler.Text(file.getKey(), file.getValue().text()))
            .toList();
    ScalaCompiler.Result result = current().compile(texts, List.of());
    discard();
    return new Compilation(faultsOf(result.problems(), files), result.files());
  }

  static List<Fault> faultsOf(List<ScalaCompiler.Problem> problems, Map<String, Edits> files) {
    return problems.stream().map(problem -> faultOf(problem, files)).toList();
  }

  private static Fault faultOf(ScalaCompiler.Problem problem, Map<String, Edits> files) {
    String message = Environment.withoutHolders(problem.message());
    String title =
        problem.title().isEmpty() || problem.title().equals("Error") ? null : problem.title();
    return files.keySet().stream()
        .filter(name -> ("/" + name).endsWith("/" + problem.file()))
        .map(files::get)
        .findFirst()
        .map(
            code -> {
              Span span = placeOf(problem, code);
              Fault fault = Fault.compile(message, code.source(), span).named(title);
              return fault.shownAs(inRepl(problem.title(), fault, code.source()));
            })
        .orElse(Fault.compile(message, null).named(title));
  }

  /** All that is at fault if that is on one line, and else from the compiler's point onwards. */
  private static Span placeOf(ScalaCompiler.Problem problem, Edits code) {
    Span whole = code.original(problem.span().start(), problem.span().end());
    boolean oneLine = code.source().line(whole.start()) == code.source().line(whole.end());
    return oneLine ? whole : code.original(problem.point(), problem.span().end());
  }

  private static String inRepl(String title, Fault fault, Source source) {
    String margin = " ".repeat(fault.at().column() - 1);
    if (title.isEmpty()) {
      return (margin + "^\nerror: " + fault.message()).indent("scala> ".length()).stripTrailing();
    }
    String number = fault.at().line() + " ";
    String bar = " ".repeat(number.length()) + "|" + margin;
    String heading = "-- " + title + ": ";
    return String.join(
        "\n",
        heading + "-".repeat(Math.max(0, 80 - heading.length())),
        number + "|" + source.lineText(fault.at().line()),
        bar + "^".repeat(fault.length()),
        fault.message().lines().map(line -> bar + line).collect(Collectors.joining("\n")));
  }
}
