package runpress.scala;

import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.net.URLClassLoader;
import java.util.List;
import java.util.concurrent.Callable;

/** Reaches Script.scala in the scope's copy of the Scala library. */
final class Library {
  private final URLClassLoader loader;
  private final Method around;
  private final Method spellings;
  private final Method inRepl;

  Library(URLClassLoader loader) throws ReflectiveOperationException {
    this.loader = loader;
    around =
        loader
            .loadClass("runpress.scala.Input")
            .getMethod("around", String[].class, Callable.class);
    spellings = loader.loadClass("runpress.scala.Spellings").getMethod("of", Object.class);
    inRepl = loader.loadClass("runpress.scala.Spellings").getMethod("inRepl", Object.class);
    // This loads the collections too, while the clock is stopped.
    Class.forName("scala.Predef$", true, loader);
  }

  Object withInput(List<String> args, Callable<Object> example) throws Throwable {
    try {
      return around.invoke(null, args.toArray(String[]::new), example);
    } catch (InvocationTargetException thrown) {
      throw thrown.getCause();
    }
  }

  List<String> spellings(Object value) {
    return ((List<?>) show(spellings, value)).stream().map(String::valueOf).toList();
  }

  String inRepl(Object value) {
    return (String) show(inRepl, value);
  }

  /** The example's own {@code toString} may throw. */
  private static Object show(Method way, Object value) {
    try {
      return way.invoke(null, value);
    } catch (ReflectiveOperationException failure) {
      throw failure.getCause() instanceof RuntimeException own
          ? own
          : new IllegalStateException(failure.getCause());
    }
  }

  void close() throws IOException {
    loader.close();
  }
}
