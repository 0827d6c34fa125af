package runpress.scala;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import runpress.host.Compilation;
import runpress.host.Edits;
import runpress.host.Evaluator;
import runpress.host.Fault;
import runpress.host.Probes;
import runpress.host.Report;
import runpress.host.SavedSources;
import runpress.host.Scope;
import runpress.host.Snippet;
import runpress.host.Source;
import runpress.host.Span;
import runpress.scala.ScalaCompiler.Member;

/** Compiles each example as the body of an object that imports the earlier ones, as a REPL does. */
final class ScalaEvaluator implements Evaluator {
  private final Scope scope;
  private final Library library;
  private final Compilers compilers;
  private final SavedSources saved;
  private final Environment environment = new Environment();
  private final boolean isScala2;
  private final Answers answers;

  ScalaEvaluator(Scope scope, Library library, Compilers compilers) {
    this.scope = scope;
    this.library = library;
    this.compilers = compilers;
    saved = new SavedSources(scope, ".scala", this::compileSaved);
    isScala2 = compilers.current().isScala2();
    answers = new Answers(library, isScala2);
    Probes.showWith(library::spellings);
    compilers.rehearse();
  }

  private Compilation compileSaved(List<SavedSources.File> files) {
    Map<String, Edits> texts = new LinkedHashMap<>();
    files.forEach(file -> texts.put(file.name(), new Edits(file.source())));
    return compilers.compileFiles(texts);
  }

  @Override
  public void perform(Snippet snippet, Report report) throws Exception {
    try {
      compilers.useOptions(optionsFor(snippet));
      compilers.current();
    } catch (IllegalArgumentException badOption) {
      report.add(Fault.compile(badOption.getMessage(), snippet.source().at(0)));
      return;
    }
    saved.update();
    if (snippet.checksSaved(".scala")) {
      report.addAll(saved.faultsOf(snippet));
    } else if (snippet.interactive() && snippet.code().matches("(?s):\\w.*")) {
      performCommand(snippet, report);
    } else {
      Example example = new Example(snippet, compilers.current());
      report.addAll(example.syntaxErrors());
      if (!report.failed() && example.isFile()) {
        performFile(snippet, example, report);
      } else if (!report.failed()) {
        performStatements(snippet, example, snippet.values(), report);
      }
    }
  }

  /** Warnings that are asked for are spelt out, and are not fatal. */
  private static List<String> optionsFor(Snippet snippet) {
    Stream<String> own =
        snippet.options().stream().filter(each -> !each.matches("-Werror|-Xfatal-warnings"));
    return snippet.warns()
        ? Stream.concat(own, Stream.of("-deprecation", "-feature", "-unchecked"))
            .distinct()
            .toList()
        : snippet.options();
  }

  private void performCommand(Snippet snippet, Report report) {
    Source source = snippet.source();
    if (!snippet.code().matches("(?s):t(ype)? .*")) {
      report.add(
          Fault.compile("of the REPL's own commands, only :type is supported", source.at(0))
              .hinting("Leave this entry out, or mark the block `skip`."));
      return;
    }
    Environment.Frame frame = environment.frameFor(snippet.name(), isScala2);
    Span expression = new Span(snippet.code().indexOf(' '), snippet.code().length());
    Edits code = new Edits(source, expression).enclose(frame.before() + "def it =", frame.after());
    for (Member it : compile(snippet, code, frame, report).members()) {
      report.echo(Environment.withoutHolders(it.declaration()).replaceFirst("^def it: ", ""));
    }
  }

  private ScalaCompiler.Result compile(
      Snippet snippet, Edits code, Environment.Frame frame, Report report) {
    String name = snippet.name() + ".scala";
    ScalaCompiler.Result result =
        compilers.compile(List.of(new ScalaCompiler.Text(name, code.text())), frame.path());
    report.addAll(Compilers.faultsOf(result.problems(), Map.of(name, code)));
    if (snippet.warns() && !report.failed()) {
      Compilers.faultsOf(compilers.current().warnings(), Map.of(name, code))
          .forEach(warning -> report.add(warning.named("warning")));
    }
    return result;
  }

  private void performFile(Snippet snippet, Example example, Report report) throws Exception {
    Edits code = example.withProbes(new Edits(snippet.source()), report);
    Compilation compilation = compilers.compileFiles(Map.of(example.fileName(), code));
    report.addAll(compilation.faults());
    if (report.failed() || !snippet.runs()) {
      return;
    }
    scope.publishForeign(new Compilation(List.of(), Launcher.strict(compilation.files())));
    scope.origins().add(example.fileName(), snippet.source(), 0);
    Programs programs = new Programs(example);
    programs.addClasses(scope.loader(), compilation.classes().keySet());
    report.note(notesOf(example, List.of(), programs, null));
    run(
        snippet,
        report,
        () -> {
          programs.run(snippet.args());
          return null;
        });
  }

  private void performStatements(Snippet snippet, Example example, boolean values, Report report)
      throws Exception {
    report.declares(example.declares());
    Edits code = example.body();
    String written = code.text();
    Results results = values ? new Results(example, code, answers) : null;
    boolean namesResults = snippet.interactive() || values;
    if (namesResults) {
      answers.nameResults(example, code);
    }
    String named = snippet.interactive() ? code.text() : written;
    Environment.Frame frame = environment.frameFor(snippet.name(), isScala2);
    example.withProbes(code, report).enclose(example.opening(frame.before()), frame.after());
    ScalaCompiler.Result result = compile(snippet, code, frame, report);
    if (report.failed() && values) {
      // Not every expression can be given a name, and errors are to be about the author's own code.
      report.clear();
      performStatements(snippet, example, false, report);
      return;
    }
    if (report.failed() || !snippet.runs()) {
      return;
    }
    scope.origins().add(example.fileName(), snippet.source(), (int) frame.before().lines().count());
    Programs programs = new Programs(example);
    Holder holder = load(snippet, result, programs);
    answers.add(example, holder, namesResults);
    example.declareTypes(holder.members(), code);
    report.note(
        notesOf(example, holder.members(), programs, named.equals(snippet.code()) ? null : named));
    run(
        snippet,
        report,
        () -> {
          if (results == null) {
            holder.run();
          } else {
            results.run(holder);
          }
          if (snippet.interactive()) {
            answers.write(example, holder, report);
          } else {
            programs.run(snippet.args());
          }
          return null;
        });
    Set<String> unreached = report.failed() ? holder.unreached() : Set.of();
    environment.add(frame.path(), holder.members(), unreached, example.imports());
    if (report.failed()) {
      List<Integer> lost =
          holder.members().stream()
              .filter(each -> unreached.contains(each.name()))
              .map(each -> code.original(each.offset()))
              .toList();
      report.note(notesOf(example, holder.members(), programs, example.declarations(lost)));
    }
  }

  /**
   * The class that {@code @main} makes has the method's bare name, so it is kept out of the scope.
   */
  private Holder load(Snippet snippet, ScalaCompiler.Result result, Programs programs)
      throws IOException, ClassNotFoundException {
    Map<String, byte[]> own = Launcher.strict(result.files());
    own.compute(Compilation.pathOf(result.holder()), (path, bytes) -> Initializer.extract(bytes));
    Map<String, byte[]> launchers = new Compilation(List.of(), own).classes();
    own.keySet().removeIf(path -> !path.startsWith(snippet.name()));
    launchers.keySet().removeIf(name -> name.startsWith(snippet.name()));
    scope.publish(new Compilation(List.of(), own));
    Holder holder = new Holder(scope.loader().loadClass(result.holder()), result.members());
    if (!snippet.interactive()) {
      programs.addClasses(scope.aside(launchers), launchers.keySet());
      programs.addObjects(holder);
    }
    return holder;
  }

  private void run(Snippet snippet, Report report, Callable<Object> example) {
    Throwable thrown = scope.stage().run(() -> library.withInput(snippet.args(), example)).thrown();
    if (thrown != null) {
      report.add(scope.faultOf(thrown));
    }
  }

  private Notes notesOf(Example example, List<Member> members, Programs programs, String code) {
    return new Notes(
        example.isFile(),
        !example.statements(ScalaCompiler.Role.EXPRESSION).isEmpty(),
        !example.imports().isEmpty() || members.stream().anyMatch(Member::isImplicit),
        members.stream().map(Member::name).distinct().toList(),
        programs.all().stream()
            .filter(each -> !each.isObject())
            .map(Programs.Program::name)
            .toList(),
        programs.all().stream()
            .filter(Programs.Program::isObject)
            .map(Programs.Program::name)
            .toList(),
        code);
  }

  @Override
  public void close() throws IOException {
    compilers.release();
    library.close();
  }
}
