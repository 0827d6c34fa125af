package runpress.java;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jdk.jshell.JShell;
import jdk.jshell.PersistentSnippet;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.SourceCodeAnalysis.SnippetWrapper;
import jdk.jshell.VarSnippet;
import runpress.host.Edits;
import runpress.host.Location;
import runpress.host.Probes;
import runpress.host.Scope;
import runpress.host.Source;
import runpress.host.Stage;

/** A scope's JShell, and the way from its classes back to the author's lines. */
final class Shell implements AutoCloseable {
  /** What the jshell command imports when it starts. */
  static final List<String> DEFAULT_IMPORTS =
      Runtime.version().feature() >= 25
          ? List.of("import module java.base;")
          : Stream.of(
                  "io",
                  "math",
                  "net",
                  "nio.file",
                  "util",
                  "util.concurrent",
                  "util.function",
                  "util.prefs",
                  "util.regex",
                  "util.stream")
              .map(name -> "import java." + name + ".*;")
              .toList();

  private final Scope scope;
  private final Execution execution;
  private final JShell jshell;
  private final Map<Snippet, Edits> origins = new HashMap<>();
  private final Map<String, List<Placed>> classes = new HashMap<>();
  private int classPathVersion = -1;
  private int entries;
  private int others;
  private boolean isEntry;

  /** A snippet as it lies in one generated class. */
  private record Placed(SnippetWrapper wrapper, Edits code) {}

  /** The events of one evaluation, and how its code ended. */
  record Result(List<SnippetEvent> events, List<Stage.Ending> endings) {
    Stage.Ending ending() {
      return endings.isEmpty() ? new Stage.Ending(null, null) : endings.get(endings.size() - 1);
    }

    Object valueOf(SnippetEvent event) {
      int index = own().indexOf(event);
      return (index < endings.size() ? endings.get(index) : ending()).value();
    }

    List<SnippetEvent> own() {
      return events.stream().filter(event -> event.causeSnippet() == null).toList();
    }
  }

  Shell(Scope scope, boolean runs) {
    this.scope = scope;
    execution = new Execution(scope, runs);
    jshell =
        JShell.builder()
            .executionEngine(execution, Map.of())
            .tempVariableNameGenerator(() -> isEntry ? "$" + (entries + 1) : "$_" + ++others)
            .build();
    updateClassPath();
    DEFAULT_IMPORTS.forEach(jshell::eval);
  }

  Scope scope() {
    return scope;
  }

  JShell jshell() {
    return jshell;
  }

  /** Adding to the class path also makes JShell forget the classes that it has read from it. */
  void updateClassPath() {
    if (classPathVersion != scope.classPathVersion()) {
      classPathVersion = scope.classPathVersion();
      jshell.addToClasspath(scope.classPath(List.of(Scope.jarOf(Probes.class))));
    }
  }

  /** Only the entries of transcripts count towards the names {@code $1}, {@code $2} and so on. */
  Result eval(Edits code, boolean interactive) {
    isEntry = interactive;
    SourceCodeAnalysis.Completeness state =
        jshell.sourceCodeAnalysis().analyzeCompletion(code.text()).completeness();
    String text =
        code.text() + (state == SourceCodeAnalysis.Completeness.COMPLETE_WITH_SEMI ? ";" : "");
    Result result = new Result(jshell.eval(text), execution.take());
    for (SnippetEvent event : result.own()) {
      origins.put(event.snippet(), code);
      entries += interactive && event.status().isActive() ? 1 : 0;
    }
    result.events().stream().map(SnippetEvent::snippet).distinct().forEach(this::place);
    return result;
  }

  Edits codeOf(Snippet snippet) {
    return origins.get(snippet);
  }

  private void place(Snippet snippet) {
    if (execution.runs()
        && jshell.status(snippet).isDefined()
        && snippet.kind() != Snippet.Kind.IMPORT
        && origins.containsKey(snippet)) {
      SnippetWrapper wrapper = jshell.sourceCodeAnalysis().wrapper(snippet);
      String file = wrapper.fullClassName().replace("REPL.", "") + ".java";
      List<Placed> placed = classes.computeIfAbsent(file, name -> new ArrayList<>());
      placed.add(new Placed(wrapper, origins.get(snippet)));
      scope.origins().add(file, frame -> locate(placed, frame.getLineNumber()));
    }
  }

  private static Location locate(List<Placed> candidates, int line) {
    return candidates.stream()
        .map(placed -> locate(placed, line))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** JShell moves the parts of a declaration about, so each character is asked where it went. */
  private static Location locate(Placed placed, int line) {
    SnippetWrapper wrapper = placed.wrapper();
    Source generated = new Source(0, wrapper.wrapped());
    Source source = placed.code().source();
    return IntStream.range(0, wrapper.source().length())
        .filter(offset -> generated.line(wrapper.sourceToWrappedPosition(offset)) == line)
        .mapToObj(offset -> source.atLine(source.line(placed.code().original(offset))))
        .findFirst()
        .orElse(null);
  }

  /** The methods and variables that belong to no class. */
  Set<String> looseNames() {
    return Stream.concat(jshell.methods(), jshell.variables())
        .map(PersistentSnippet::name)
        .collect(Collectors.toSet());
  }

  /** JShell cannot compile without keeping, so a check gets a copy of the declarations. */
  Shell copyThatRunsNothing() {
    Shell copy = new Shell(scope, false);
    jshell
        .snippets()
        .skip(DEFAULT_IMPORTS.size())
        .filter(snippet -> snippet.kind().isPersistent() && jshell.status(snippet).isActive())
        .map(Shell::declarationOf)
        .forEach(copy.jshell::eval);
    return copy;
  }

  /** An initializer may use what has been replaced since, so the type is spelt out if it can be. */
  private static String declarationOf(Snippet snippet) {
    return snippet instanceof VarSnippet variable
            && !variable.typeName().matches(".*(<anonymous|&).*")
        ? variable.typeName() + " " + variable.name() + ";"
        : snippet.source();
  }

  @Override
  public void close() {
    jshell.close();
  }
}
