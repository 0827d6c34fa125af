package runpress.java;

import runpress.host.Adapter;
import runpress.host.Evaluator;
import runpress.host.Scope;

/** Java needs nothing but the JDK. */
public final class JavaAdapter implements Adapter {
  @Override
  public ClassLoader runtime() {
    return Adapter.class.getClassLoader();
  }

  @Override
  public Evaluator open(Scope scope) {
    return new JavaEvaluator(scope);
  }
}
