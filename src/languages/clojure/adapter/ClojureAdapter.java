package runpress.clojure;

import java.net.URL;
import java.net.URLClassLoader;
import runpress.host.Adapter;
import runpress.host.Evaluator;
import runpress.host.Scope;
import runpress.host.Stage;

/**
 * Loads Clojure anew for each scope. Namespaces, vars, multimethods and protocols are all open to
 * change, clojure.core's included, so no runtime that has been used could be shown to be clean.
 */
public final class ClojureAdapter implements Adapter {
  private final URL[] jars = ((URLClassLoader) getClass().getClassLoader()).getURLs();
  private ClassLoader runtime;

  @Override
  public ClassLoader runtime() {
    runtime = new URLClassLoader(jars, Adapter.class.getClassLoader());
    return runtime;
  }

  @Override
  public Evaluator open(Scope scope) {
    // Clojure's bindings belong to a thread, so it starts on the one that examples run on.
    Stage.Ending started =
        scope
            .stage()
            .prepare(
                () ->
                    runtime
                        .loadClass("runpress.clojure.ClojureEvaluator")
                        .getConstructor(Scope.class)
                        .newInstance(scope));
    if (started.thrown() != null) {
      throw new IllegalStateException(started.thrown());
    }
    return (Evaluator) started.value();
  }
}
