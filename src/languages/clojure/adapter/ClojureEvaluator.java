package runpress.clojure;

import clojure.lang.Agent;
import clojure.lang.Compiler;
import clojure.lang.Counted;
import clojure.lang.Fn;
import clojure.lang.IPending;
import clojure.lang.ISeq;
import clojure.lang.LineNumberingPushbackReader;
import clojure.lang.LispReader;
import clojure.lang.MultiFn;
import clojure.lang.Namespace;
import clojure.lang.RT;
import clojure.lang.Var;
import java.io.IOException;
import java.io.StringReader;
import java.net.URLClassLoader;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import runpress.host.Edits;
import runpress.host.Evaluator;
import runpress.host.Fault;
import runpress.host.Location;
import runpress.host.Probes;
import runpress.host.Report;
import runpress.host.Scope;
import runpress.host.Snippet;
import runpress.host.Stage;

/** Reads and evaluates an example form by form. Only a value that is asked for is printed. */
public final class ClojureEvaluator implements Evaluator {
  /** These compile libraries, which is not the example's own time. */
  private static final Set<String> LOADERS = Set.of("ns", "require", "use");

  private static final Object END = new Object();

  private final Scope scope;
  private final Repl repl;
  private final Tests tests;

  /** One example in progress. It has a dry run if it is only checked. */
  private record Job(
      Snippet snippet, Report report, ProbeWriter probes, Errors errors, DryRun dryRun) {}

  public ClojureEvaluator(Scope scope) {
    this.scope = scope;
    repl = new Repl(scope);
    tests = new Tests(scope);
    ProbeWriter.install();
  }

  @Override
  public void perform(Snippet snippet, Report report) {
    scope.origins().add(snippet.name() + ".clj", snippet.source(), 0);
    scope.saved().forEach(file -> scope.origins().add(file.name(), file.source(), 0));
    Forms forms =
        (Forms)
            onStage(
                () -> {
                  repl.begin(snippet);
                  return new Forms(snippet.code());
                });
    DryRun dryRun = snippet.runs() ? null : (DryRun) onStage(DryRun::new);
    Job job =
        new Job(
            snippet,
            report,
            new ProbeWriter(snippet, forms, report),
            new Errors(scope, snippet, forms),
            dryRun);
    for (Forms.Form form : forms.all()) {
      if (form.isTopLevel() && !report.failed()) {
        evaluateAll(job, form);
        if (report.failed() && forms.areReadable()) {
          report.declares(forms.declaredFrom(form));
        }
      }
    }
    onStage(() -> finish(job));
  }

  private Object onStage(Stage.Action action) {
    Stage.Ending ending = scope.stage().prepare(action);
    if (ending.thrown() != null) {
      throw new IllegalStateException(ending.thrown());
    }
    return ending.value();
  }

  /** There is one form in the span, or none, unless the first reading gave up there. */
  private void evaluateAll(Job job, Forms.Form form) {
    LineNumberingPushbackReader reader = readerFor(job.probes().write(form.span()));
    while (!job.report().failed()) {
      Stage.Ending read =
          scope
              .stage()
              .prepare(() -> LispReader.read(reader, false, END, false, Forms.READ_OPTIONS));
      if (read.thrown() instanceof LispReader.ReaderException error) {
        job.report().add(job.errors().unreadable(error, form.span()));
      } else if (read.value() == END) {
        return;
      } else {
        Stage.Action action = () -> evaluate(job, form, read.value());
        boolean isTimed = job.dryRun() == null && !LOADERS.contains(DryRun.headOf(read.value()));
        Stage.Ending ending =
            read.thrown() != null
                ? read
                : isTimed ? scope.stage().run(action) : scope.stage().prepare(action);
        if (ending.thrown() != null) {
          onStage(() -> fail(job, form, ending.thrown()));
        }
      }
    }
  }

  private static LineNumberingPushbackReader readerFor(Edits code) {
    Location start = code.source().at(code.span().start());
    LineNumberingPushbackReader reader =
        new LineNumberingPushbackReader(
            new StringReader(" ".repeat(start.column() - 1) + code.text()));
    reader.setLineNumber(start.line());
    return reader;
  }

  private Object evaluate(Job job, Forms.Form place, Object form) {
    if (job.dryRun() != null) {
      job.dryRun().compile(form);
      return null;
    }
    List<Snippet.Probe> probes = job.probes().about(place);
    probes.forEach(probe -> ProbeWriter.start(probe.id()));
    tests.watch();
    Object value;
    try {
      value = Compiler.eval(form);
      // A lazy sequence throws only once it is shown.
      if (probes.stream().anyMatch(Snippet.Probe::throwing)) {
        Spellings.printed(value);
      }
      for (Snippet.Probe probe : probes) {
        Probes.value(probe.id(), value);
      }
    } catch (Throwable thrown) {
      if (probes.stream().noneMatch(Snippet.Probe::catches)) {
        throw thrown;
      }
      probes.forEach(probe -> Probes.threw(probe.id(), thrown));
      return null;
    }
    if (job.snippet().interactive()) {
      job.report().echo(Spellings.printed(value));
      repl.remember(value);
    } else if (job.snippet().values() && value != null) {
      Probes.result(job.snippet().source().line(place.span().end()), answerTo(value));
    }
    return null;
  }

  /** A var comes with its value, unless showing that would compute it sooner than the code does. */
  private static String answerTo(Object value) {
    if (value instanceof Var var && var.isBound()) {
      Object held = var.deref();
      boolean isLazy =
          held instanceof IPending || held instanceof ISeq && !(held instanceof Counted);
      return isLazy || held instanceof Fn || held instanceof MultiFn
          ? var.toString()
          : var + " = " + Spellings.printed(held);
    }
    return Spellings.printed(value);
  }

  private Object fail(Job job, Forms.Form form, Throwable thrown) {
    Core.var("*e").set(thrown);
    job.report().note(new Notes(form.span().start()));
    Fault fault = job.errors().of(thrown, form.span());
    // A check runs nothing of the example's, so even a `require` that throws has failed to compile.
    boolean isChecked = job.dryRun() != null && fault.phase().equals("runtime");
    job.report()
        .add(isChecked ? Fault.compile(fault.message(), fault.at()).named(fault.name()) : fault);
    return null;
  }

  private Object finish(Job job) {
    if (job.dryRun() != null) {
      Namespace declared = (Namespace) RT.CURRENT_NS.deref();
      job.dryRun().undo();
      // A namespace that is saved again is read again.
      if (!job.snippet().file().isEmpty()) {
        DryRun.unload(declared.getName());
      }
    }
    Optional.ofNullable(tests.take()).ifPresent(job.report()::add);
    Repl.flush();
    return null;
  }

  @Override
  public void close() throws IOException {
    Agent.shutdown();
    ((URLClassLoader) getClass().getClassLoader()).close();
  }
}
