package runpress.clojure;

import clojure.lang.AFn;
import clojure.lang.Keyword;
import clojure.lang.RT;
import clojure.lang.Symbol;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import runpress.host.Edits;
import runpress.host.Probes;
import runpress.host.Report;
import runpress.host.Snippet;
import runpress.host.Source;
import runpress.host.Span;
import runpress.host.ValueComments;

/** Makes the forms that have value comments report their values. */
final class ProbeWriter {
  private final Source source;
  private final List<Forms.Form> all;
  private final Map<Snippet.Probe, Forms.Form> targets;

  ProbeWriter(Snippet snippet, Forms forms, Report report) {
    source = snippet.source();
    all = forms.all();
    List<Span> guarded =
        all.stream()
            .map(Forms.Form::span)
            .filter(
                span -> source.text(span).matches("(?s)(?:#\\(|\\((?:try|fn|def[nm]\\S*)\\s).*"))
            .map(span -> new Span(span.start() + 1, span.end()))
            .toList();
    targets =
        ValueComments.attach(
            snippet, forms.comments(), all, Forms.Form::span, this::roleOf, guarded, report);
  }

  /** The argument of a form such as {@code (println x)}, if it has only one. */
  private Optional<Span> printedBy(Forms.Form form) {
    int index = all.indexOf(form);
    boolean prints = source.text(form.span()).matches("(?s)\\((?:println|prn)\\s+[^\\s)^#].*");
    return Optional.of(index + 2)
        .filter(argument -> prints && form.isCode() && argument < all.size())
        .map(argument -> all.get(argument).span())
        .filter(argument -> argument.end() == form.span().end() - 1);
  }

  /** A list that starts its line stands as a statement would. */
  private ValueComments.Role roleOf(Forms.Form form) {
    int start = form.span().start();
    String before = source.text().substring(source.text().lastIndexOf('\n', start) + 1, start);
    if (!form.isTopLevel() && !source.text().startsWith("(", start)) {
      return ValueComments.Role.OTHER;
    }
    return form.isTopLevel() || before.isBlank()
        ? ValueComments.Role.EXPRESSION
        : ValueComments.Role.OPERAND;
  }

  /** Defines what the inserted code calls. */
  static void install() {
    Probes.showWith(Spellings::of);
    RT.var("runpress", "probe", new Expansion()).setMacro();
    RT.var(
        "runpress",
        "start",
        new AFn() {
          @Override
          public Object invoke(Object probe) {
            return start(RT.intCast(probe));
          }
        });
    RT.var(
        "runpress",
        "value",
        new AFn() {
          @Override
          public Object invoke(Object probe, Object value) {
            return Probes.value(RT.intCast(probe), value);
          }
        });
  }

  static int start(int probe) {
    Repl.flush();
    return Probes.start(probe);
  }

  /** A top-level form is not wrapped, since {@code ns} and {@code do} need to be at the top. */
  List<Snippet.Probe> about(Forms.Form topLevel) {
    return targets.keySet().stream().filter(probe -> targets.get(probe).equals(topLevel)).toList();
  }

  Edits write(Span topLevel) {
    Edits code = new Edits(source, topLevel);
    targets.forEach(
        (probe, form) -> {
          boolean isExpression =
              form.isCode()
                  && !source.text(form.span()).matches("(?s)\\((recur|catch|finally)\\b.*");
          printedBy(form)
              .filter(topLevel::covers)
              .ifPresent(argument -> code.wrap(argument, "(runpress.host.Probes/printing ", ")"));
          if (!form.isTopLevel() && isExpression && topLevel.covers(form.span())) {
            if (probe.catches()) {
              String report = "(runpress.host.Probes/threw " + probe.id() + " error)";
              code.wrap(form.span(), "(try ", " (catch Throwable error " + report + "))");
            }
            code.wrap(form.span(), "(runpress/probe :runpress/p" + probe.id() + " ", ")");
          }
        });
    return code;
  }

  /** The macro {@code probe}. As a step of {@code ->} or {@code ->>} it gets a third argument. */
  private static final class Expansion extends AFn {
    @Override
    public Object invoke(Object whole, Object locals, Object mark, Object form) {
      int probe = Integer.parseInt(((Keyword) mark).getName().substring(1));
      return RT.list(
          Symbol.intern("runpress/value"), RT.list(Symbol.intern("runpress/start"), probe), form);
    }

    @Override
    public Object invoke(Object whole, Object locals, Object first, Object second, Object third) {
      return first instanceof Keyword mark && "runpress".equals(mark.getNamespace())
          ? invoke(whole, locals, first, RT.list(Symbol.intern("clojure.core/->>"), third, second))
          : invoke(whole, locals, second, RT.list(Symbol.intern("clojure.core/->"), first, third));
    }
  }
}
