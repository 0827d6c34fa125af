package runpress.clojure;

import clojure.lang.AFn;
import clojure.lang.IFn;
import clojure.lang.Keyword;
import clojure.lang.MultiFn;
import clojure.lang.Namespace;
import clojure.lang.RT;
import clojure.lang.Symbol;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import runpress.host.Fault;
import runpress.host.Scope;

/** clojure.test only prints its failures, and an example with one must not pass. */
final class Tests {
  private final Scope scope;
  private final Queue<Fault> failures = new ConcurrentLinkedQueue<>();
  private boolean isWatching;

  Tests(Scope scope) {
    this.scope = scope;
  }

  /** Does nothing until an example has loaded the library. */
  void watch() {
    if (isWatching || Namespace.find(Symbol.intern("clojure.test")) == null) {
      return;
    }
    if (RT.var("clojure.test", "report").getRawRoot() instanceof MultiFn report) {
      isWatching = true;
      for (Keyword type : List.of(Keyword.intern("fail"), Keyword.intern("error"))) {
        IFn print = report.getMethod(type);
        report.addMethod(
            type,
            new AFn() {
              @Override
              public Object invoke(Object event) {
                failures.add(faultOf(event));
                return print.invoke(event);
              }
            });
      }
    }
  }

  private Fault faultOf(Object event) {
    Object actual = RT.get(event, Keyword.intern("actual"));
    if (actual instanceof Throwable thrown) {
      return scope.faultOf(thrown);
    }
    String expected = Spellings.printed(RT.get(event, Keyword.intern("expected")));
    String message =
        "a test failed: expected " + expected + ", actual " + Spellings.printed(actual);
    return scope.faultOf(new AssertionError(message)).named(null).shownAs("");
  }

  /** The first failure since the last call, or null. */
  Fault take() {
    Fault first = failures.poll();
    failures.clear();
    return first;
  }
}
