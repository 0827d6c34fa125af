package runpress.groovy;

import java.lang.annotation.Annotation;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.codehaus.groovy.runtime.InvokerHelper;

/**
 * Runs an example that is a test class, as the {@code groovy} command does. The frameworks are the
 * article's own libraries, so they are called by name.
 */
final class Tests {
  private static final String LAUNCHER = "org.junit.platform.launcher.";

  private Tests() {}

  /** Does nothing for any other class. The first failure is thrown. */
  static void run(Class<?> type) throws ReflectiveOperationException {
    List<String> marks = Modifier.isAbstract(type.getModifiers()) ? List.of() : marksOf(type);
    if (marks.stream()
        .anyMatch(mark -> mark.matches("org\\.junit\\.jupiter\\..*Test|spock\\..*"))) {
      report(type, runOnPlatform(type), "getTestsSucceededCount");
    } else if (marks.contains("org.junit.Test") || marks.contains("junit.framework.TestCase")) {
      Object core = load(type, "org.junit.runner.JUnitCore").getConstructor().newInstance();
      report(type, call(core, "run", (Object) new Class<?>[] {type}), "getRunCount");
    }
  }

  /** The names of its superclasses and of the annotations on its methods. */
  private static List<String> marksOf(Class<?> type) {
    Stream<Class<?>> annotations =
        Arrays.stream(type.getDeclaredMethods())
            .flatMap(method -> Arrays.stream(method.getAnnotations()))
            .map(Annotation::annotationType);
    Stream<Class<?>> parents = Stream.iterate(type, each -> each != null, Class::getSuperclass);
    return Stream.concat(annotations, parents).map(Class::getName).toList();
  }

  private static Object runOnPlatform(Class<?> type) throws ReflectiveOperationException {
    if (type.getClassLoader().getResource(LAUNCHER.replace('.', '/') + "Launcher.class") == null) {
      throw new IllegalStateException(
          "these tests cannot be run without org.junit.platform:junit-platform-launcher;"
              + " add it with @Grab, or mark the block `no-run`");
    }
    Class<?> selectors = load(type, "org.junit.platform.engine.discovery.DiscoverySelectors");
    Object builder = call(load(type, LAUNCHER + "core.LauncherDiscoveryRequestBuilder"), "request");
    call(builder, "selectors", List.of(call(selectors, "selectClass", type)));
    Object listener =
        load(type, LAUNCHER + "listeners.SummaryGeneratingListener").getConstructor().newInstance();
    Object launcher = call(load(type, LAUNCHER + "core.LauncherFactory"), "create");
    call(launcher, "execute", call(builder, "build"), listener);
    return call(listener, "getSummary");
  }

  private static void report(Class<?> type, Object result, String counter) {
    for (Object failure : (List<?>) call(result, "getFailures")) {
      Tests.<RuntimeException>rethrow((Throwable) call(failure, "getException"));
    }
    System.out.println(type.getSimpleName() + ": " + call(result, counter) + " passed");
  }

  @SuppressWarnings("unchecked")
  private static <T extends Throwable> void rethrow(Throwable thrown) throws T {
    throw (T) thrown;
  }

  private static Class<?> load(Class<?> beside, String name) throws ClassNotFoundException {
    return beside.getClassLoader().loadClass(name);
  }

  private static Object call(Object target, String method, Object... args) {
    return InvokerHelper.invokeMethod(target, method, args);
  }
}
