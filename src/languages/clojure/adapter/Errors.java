package runpress.clojure;

import clojure.lang.Compiler;
import clojure.lang.IExceptionInfo;
import clojure.lang.Keyword;
import clojure.lang.LispReader;
import clojure.lang.RT;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import runpress.host.Fault;
import runpress.host.Origins;
import runpress.host.SavedSources;
import runpress.host.Scope;
import runpress.host.Snippet;
import runpress.host.Source;
import runpress.host.Span;

/** Tells what Clojure's compiler refused from what an example threw. */
final class Errors {
  private static final Pattern UNKNOWN_NAME =
      Pattern.compile("^(?:Unable to resolve \\w+: |No such \\w+: |(?=\\S+$))(\\S+)");

  private final Scope scope;
  private final Snippet snippet;
  private final Forms forms;

  Errors(Scope scope, Snippet snippet, Forms forms) {
    this.scope = scope;
    this.snippet = snippet;
    this.forms = forms;
  }

  /** Something that evaluating a form threw. */
  Fault of(Throwable thrown, Span form) {
    Throwable cause = thrown;
    Compiler.CompilerException refusal = null;
    while (cause instanceof Compiler.CompilerException wrapper && wrapper.getCause() != null) {
      refusal = wrapper;
      cause = wrapper.getCause();
    }
    boolean wasRunning =
        refusal == null || Keyword.intern("execution").equals(field(refusal, "phase"));
    Fault fault = wasRunning ? thrown(cause, form) : refused(refusal, form);
    return fault.shownAs(inRepl(thrown));
  }

  /** The reader stops where it gives up, which for an open bracket is far from the fault. */
  Fault unreadable(LispReader.ReaderException error, Span form) {
    String message = error.getCause().getMessage();
    Source source = snippet.source();
    int column =
        ((Number) RT.get(error.getData(), Keyword.intern("clojure.error", "column"))).intValue();
    int line =
        ((Number) RT.get(error.getData(), Keyword.intern("clojure.error", "line"))).intValue();
    int offset =
        message.startsWith("EOF")
            ? form.start()
            : Math.min(source.offset(line, column - 1), form.end() - 1);
    String plain = message.replaceFirst(", starting at line \\d+", "");
    return Fault.compile(plain, source.at(offset))
        .shownAs("Syntax error reading source at (REPL:" + line + ":" + column + ").\n" + message);
  }

  private Fault thrown(Throwable thrown, Span form) {
    Fault fault = scope.faultOf(thrown);
    if (thrown instanceof IExceptionInfo info && RT.count(info.getData()) > 0) {
      fault = fault.saying(fault.message() + " " + Spellings.printed(info.getData()));
    }
    return fault.at() == null ? fault.movedTo(snippet.source().at(form.start())) : fault;
  }

  private Fault refused(Compiler.CompilerException refusal, Span form) {
    List<Throwable> causes = Origins.causes(refusal);
    Throwable root = causes.get(causes.size() - 1);
    boolean isSpec =
        Keyword.intern("macro-syntax-check").equals(field(refusal, "phase"))
            && root instanceof IExceptionInfo;
    String message =
        String.valueOf(root.getMessage())
            + (isSpec ? "\n" + inRepl(refusal).split("\n", 2)[1] : "");
    String name =
        root.getClass() == RuntimeException.class || isSpec
            ? null
            : root.getClass().getSimpleName();
    Optional<Source> saved =
        scope.saved().stream()
            .filter(file -> refusal.source != null && file.name().endsWith(refusal.source))
            .map(SavedSources.File::source)
            .findFirst();
    int column = field(refusal, "column") instanceof Number number ? number.intValue() : 1;
    if (saved.isPresent()) {
      return Fault.compile(message, saved.get().at(saved.get().offset(refusal.line, column)))
          .named(name);
    }
    boolean isHere = (snippet.name() + ".clj").equals(refusal.source);
    int offset =
        isHere
            ? Math.max(form.start(), snippet.source().offset(refusal.line, column))
            : form.start();
    return Fault.compile(message, snippet.source(), spanAt(offset, message, form)).named(name);
  }

  /** The compiler gives the list around an unknown name, which may start lines before it. */
  private Span spanAt(int offset, String message, Span form) {
    Matcher unknown = UNKNOWN_NAME.matcher(message);
    String name = unknown.find() ? unknown.group(1) : null;
    List<Span> spans =
        forms.all().stream()
            .map(Forms.Form::span)
            .filter(span -> span.start() >= offset && form.covers(span))
            .toList();
    return spans.stream()
        .filter(
            span ->
                name != null
                    && snippet.source().text(span).matches(Pattern.quote(name) + "(/.*|\\.)?"))
        .findFirst()
        .orElse(spans.isEmpty() ? form : spans.get(0));
  }

  private static Object field(Compiler.CompilerException error, String name) {
    return RT.get(error.getData(), Keyword.intern("clojure.error", name));
  }

  /** The number of a generated function depends on all that was compiled before it. */
  private static String inRepl(Throwable thrown) {
    Object triage = RT.var("clojure.main", "ex-triage").invoke(Core.call("Throwable->map", thrown));
    String text = (String) RT.var("clojure.main", "ex-str").invoke(triage);
    return text.replaceFirst("Example_\\d+\\.clj", "REPL")
        .replaceFirst("/eval\\d+\\S*", "/eval")
        .strip();
  }
}
