package runpress.groovy;

import runpress.host.Adapter;
import runpress.host.Evaluator;
import runpress.host.Scope;

/** All scopes share one Groovy runtime, which takes a second to load. */
public final class GroovyAdapter implements Adapter {
  @Override
  public ClassLoader runtime() {
    return GroovyAdapter.class.getClassLoader();
  }

  @Override
  public Evaluator open(Scope scope) {
    return new GroovyEvaluator(scope);
  }
}
