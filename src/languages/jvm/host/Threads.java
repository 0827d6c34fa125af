package runpress.host;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells the threads that still have work to do from those that only wait for some. */
final class Threads {
  /** The JDK starts these on demand, and they run no code of an example's. */
  private static final Pattern JDK_HELPER =
      Pattern.compile("process reaper.*|Cleaner-\\d+|Attach Listener");

  private static final Pattern AWAITS_INPUT =
      Pattern.compile("sun\\.nio\\.(ch|fs)\\..*\\.(accept0?|poll|wait|read0|receive0|doPoll)");

  private static final long POLL_NANOS = 5_000_000;

  private Threads() {}

  static Set<Thread> all() {
    ThreadGroup root = rootGroup();
    Thread[] found = new Thread[root.activeCount() * 2 + 16];
    return new HashSet<>(Arrays.asList(found).subList(0, root.enumerate(found)));
  }

  static ThreadGroup rootGroup() {
    ThreadGroup group = Thread.currentThread().getThreadGroup();
    while (group.getParent() != null) {
      group = group.getParent();
    }
    return group;
  }

  static List<Thread> startedSince(Set<Thread> before) {
    return all().stream()
        .filter(thread -> !before.contains(thread))
        .filter(thread -> !JDK_HELPER.matcher(thread.getName()).matches())
        .toList();
  }

  /** The new threads that are still there after a moment in which to end. */
  static List<Thread> survivors(Set<Thread> before) {
    for (int round = 0; round < 10 && !startedSince(before).isEmpty(); round++) {
      LockSupport.parkNanos(POLL_NANOS);
    }
    return startedSince(before);
  }

  /**
   * Waits, as the JVM does before it exits, for new threads that are not daemons. An idle pool or a
   * listening server is not waited for, since a later example may use it.
   */
  static void awaitQuiet(Set<Thread> before) {
    // Work can be on its way from one thread to another, so one quiet look is not enough.
    for (int quiet = 0; quiet < 4; LockSupport.parkNanos(POLL_NANOS)) {
      List<Thread> threads =
          Stream.concat(
                  startedSince(before).stream().filter(thread -> !thread.isDaemon()),
                  all().stream().filter(Threads::worksOnFutures))
              .toList();
      if (threads.isEmpty()) {
        return;
      }
      quiet = threads.stream().allMatch(Threads::isIdle) && !anyWakes(threads) ? quiet + 1 : 0;
    }
  }

  /** Futures run on daemons, and what one prints belongs to the example that started it. */
  private static boolean worksOnFutures(Thread thread) {
    return thread instanceof ForkJoinWorkerThread worker && !worker.getPool().isQuiescent();
  }

  private static boolean isIdle(Thread thread) {
    Thread.State state = thread.getState();
    List<String> frames =
        Arrays.stream(thread.getStackTrace())
            .map(frame -> frame.getClassName() + "." + frame.getMethodName())
            .toList();
    return switch (state) {
      case WAITING, TERMINATED -> true;
      case TIMED_WAITING ->
          frames.contains("java.util.concurrent.ThreadPoolExecutor.getTask")
              && frames.stream().noneMatch(frame -> frame.contains("DelayedWorkQueue"));
      case RUNNABLE -> !frames.isEmpty() && AWAITS_INPUT.matcher(frames.get(0)).matches();
      default -> false;
    };
  }

  /** A thread that was woken shows as waiting until it gets a core. Linux knows better. */
  private static boolean anyWakes(List<Thread> threads) {
    File[] tasks = new File("/proc/self/task").listFiles();
    for (File task : tasks == null ? new File[0] : tasks) {
      try {
        String status = Files.readString(new File(task, "stat").toPath());
        int close = status.lastIndexOf(')');
        // Long names are cut short.
        String name = status.substring(status.indexOf('(') + 1, close).split("\\.\\.", -1)[0];
        if (status.charAt(close + 2) == 'R'
            && threads.stream().anyMatch(thread -> thread.getName().startsWith(name))) {
          return true;
        }
      } catch (IOException endedMeanwhile) {
        // Then it has no work left.
      }
    }
    return false;
  }
}
