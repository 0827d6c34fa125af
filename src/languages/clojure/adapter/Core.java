package runpress.clojure;

import clojure.lang.Associative;
import clojure.lang.PersistentHashMap;
import clojure.lang.RT;
import clojure.lang.Var;
import java.util.function.Supplier;

/** Calls into clojure.core. */
final class Core {
  private Core() {}

  static Var var(String name) {
    return RT.var("clojure.core", name);
  }

  static Object call(String name, Object... arguments) {
    return var(name).applyTo(RT.seq(arguments));
  }

  /** Like {@code binding}. The names of vars alternate with their values. */
  static <T> T binding(Supplier<T> body, Object... pairs) {
    Associative bindings = PersistentHashMap.EMPTY;
    for (int index = 0; index < pairs.length; index += 2) {
      bindings = bindings.assoc(var((String) pairs[index]), pairs[index + 1]);
    }
    Var.pushThreadBindings(bindings);
    try {
      return body.get();
    } finally {
      Var.popThreadBindings();
    }
  }
}
