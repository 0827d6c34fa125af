package runpress.host;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.lang.reflect.Field;
import java.sql.DriverManager;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.TimeZone;
import java.util.concurrent.atomic.AtomicInteger;

/** The state of the process before a scope, to put back or to compare with after it. */
final class Baseline {
  /** They number threads and pools, whose names examples print. Each JDK has some of them. */
  private static final List<Field> COUNTERS =
      fields(
          "java.lang.Thread#threadInitNumber",
          "java.lang.Thread$ThreadNumbering#next",
          "java.util.Timer#nextSerialNumber",
          "java.util.concurrent.Executors$DefaultThreadFactory#poolNumber",
          "java.util.concurrent.ForkJoinPool#poolIds");

  private static final Optional<Field> HOOKS =
      Internals.field("java.lang.ApplicationShutdownHooks", "hooks");
  private static final Optional<Field> DRIVERS =
      Internals.field("java.sql.DriverManager", "registeredDrivers");

  private static final long GROWTH_ALLOWED = 96L << 20;
  private static long memoryAllowed;

  private final Properties properties = (Properties) System.getProperties().clone();
  private final Locale locale = Locale.getDefault();
  private final TimeZone zone = TimeZone.getDefault();
  private final Set<Thread> threads = Threads.all();
  private final Map<String, Object> traces = Traces.take();

  private static List<Field> fields(String... names) {
    return List.of(names).stream()
        .map(name -> name.split("#"))
        .flatMap(parts -> Internals.field(parts[0], parts[1]).stream())
        .toList();
  }

  /** Puts back what can be put back, and returns what else is different. */
  List<String> restore() {
    System.setProperties(properties);
    Locale.setDefault(locale);
    TimeZone.setDefault(zone);
    DriverManager.setLoginTimeout(0);
    DriverManager.setLogWriter(null);
    Logging.reset();
    COUNTERS.forEach(Baseline::restart);
    HOOKS.ifPresent(hooks -> ((Map<?, ?>) Internals.get(hooks)).clear());
    DRIVERS.ifPresent(drivers -> ((List<?>) Internals.get(drivers)).clear());

    List<String> remains = new ArrayList<>();
    Threads.survivors(threads).forEach(thread -> remains.add("the thread " + thread.getName()));
    remains.addAll(Traces.changedSince(traces));
    if (COUNTERS.size() < 4 || HOOKS.isEmpty() || DRIVERS.isEmpty()) {
      remains.add("state that this JDK keeps out of reach");
    }
    return remains;
  }

  private static void restart(Field counter) {
    if (Internals.get(counter) instanceof AtomicInteger number) {
      number.set(counter.getName().equals("poolNumber") ? 1 : 0);
    } else {
      Internals.set(counter, 0);
    }
  }

  /** Does what the end of a program would, once the scope's last example is over. */
  static Object runShutdownHooks() throws InterruptedException {
    Map<?, ?> hooks = (Map<?, ?>) HOOKS.map(Internals::get).orElse(Map.of());
    for (Object hook : List.copyOf(hooks.keySet())) {
      if (hook instanceof Thread thread && Runtime.getRuntime().removeShutdownHook(thread)) {
        thread.start();
        thread.join();
      }
    }
    return null;
  }

  /**
   * Whether finished scopes still hold much memory. Compilers and libraries have caches that keep a
   * class loader alive, and not all of them can be found.
   */
  static boolean isWorn() {
    if (memoryAllowed == 0) {
      memoryAllowed = memoryInUse() + GROWTH_ALLOWED * 2;
    }
    if (memoryInUse() < memoryAllowed) {
      return false;
    }
    System.gc();
    return memoryInUse() > memoryAllowed - GROWTH_ALLOWED / 2;
  }

  private static long memoryInUse() {
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    return memory.getHeapMemoryUsage().getUsed() + memory.getNonHeapMemoryUsage().getUsed();
  }
}
