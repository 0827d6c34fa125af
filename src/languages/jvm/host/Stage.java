package runpress.host;

import java.lang.reflect.InvocationTargetException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * The thread on which a scope's code runs, and its clock. The thread is new for each scope, which
 * ends thread-local state, and has the name and stack size of a program's main thread.
 */
public final class Stage {
  private static final ThreadGroup GROUP = new ThreadGroup(Threads.rootGroup(), "main");

  private final Channel channel;
  private final BlockingQueue<Action> actions = new LinkedBlockingQueue<>();
  private final BlockingQueue<Ending> endings = new LinkedBlockingQueue<>();
  private final BlockingQueue<Throwable> uncaught = new LinkedBlockingQueue<>();
  private final Thread thread = new Thread(GROUP, this::serve, "main");
  private final Set<Thread> ownThreads;
  private volatile boolean closed;

  /** Code that may throw anything. */
  public interface Action {
    Object run() throws Throwable;
  }

  /** What an action returned or, if that is not null, what it threw. */
  public record Ending(Object value, Throwable thrown) {}

  Stage(Channel channel) {
    this.channel = channel;
    Thread.setDefaultUncaughtExceptionHandler((source, error) -> uncaught.add(error));
    GROUP.setMaxPriority(Thread.MAX_PRIORITY);
    thread.start();
    ownThreads = Threads.all();
  }

  /** Runs an example's own code, which counts against its time limit. */
  public Ending run(Action action) {
    channel.send("running", Map.of());
    Ending ending = prepare(action);
    channel.send("compiling", Map.of());
    return ending;
  }

  /** Runs something on the same thread with the clock stopped. */
  public Ending prepare(Action action) {
    actions.add(action);
    return take(endings);
  }

  void use(ClassLoader loader) {
    thread.setContextClassLoader(loader);
  }

  /** Waits for the work that the example left to other threads. */
  void settle() {
    channel.send("running", Map.of());
    Threads.awaitQuiet(ownThreads);
  }

  /** What ended other threads since the last call. */
  List<Throwable> takeUncaught() {
    List<Throwable> errors = new ArrayList<>();
    uncaught.drainTo(errors);
    return errors;
  }

  void close() throws InterruptedException {
    prepare(() -> closed = true);
    thread.join();
  }

  private void serve() {
    while (!closed) {
      Action action = take(actions);
      try {
        endings.add(new Ending(action.run(), null));
      } catch (InvocationTargetException reflected) {
        endings.add(new Ending(null, isOwn(reflected) ? reflected.getCause() : reflected));
      } catch (Throwable thrown) {
        endings.add(new Ending(null, thrown));
      }
    }
  }

  /** Whether it came from the host's own use of reflection, and not from the example's. */
  private static boolean isOwn(InvocationTargetException error) {
    for (StackTraceElement frame : error.getStackTrace()) {
      if (!"java.base".equals(frame.getModuleName())) {
        return frame.getClassName().startsWith("runpress.");
      }
    }
    return true;
  }

  private static <T> T take(BlockingQueue<T> queue) {
    while (true) {
      try {
        return queue.take();
      } catch (InterruptedException leftByAnExample) {
        // The next example starts uninterrupted.
      }
    }
  }
}
