package runpress.host;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Called by code that is inserted around each statement with a value comment. */
public final class Probes {
  /** A probe in a hot loop could report without end. */
  private static final int MAX_OBSERVATIONS = 1000;

  private static final Map<Integer, Integer> COUNTS = new ConcurrentHashMap<>();
  private static volatile Channel channel;
  private static volatile Function<Object, List<String>> spellings;

  private Probes() {}

  static void open(Channel scopeChannel) {
    channel = scopeChannel;
    spellings = null;
    COUNTS.clear();
  }

  /** Sets how the scope's language shows a value: its own way, then others as true. */
  public static void showWith(Function<Object, List<String>> show) {
    spellings = show;
  }

  /** Returns its argument, so that {@code value(start(id), expression)} is one expression. */
  public static int start(int probe) {
    if (COUNTS.getOrDefault(probe, 0) < MAX_OBSERVATIONS) {
      channel.send("probe", Map.of("probe", probe));
    }
    return probe;
  }

  public static <T> T value(int probe, T value) {
    if (isWanted(probe)) {
      report(probe, spellings.apply(value).stream().distinct().toList());
    }
    return value;
  }

  /** Ends a statement that has no value, so that only what it printed can match. */
  public static void end(int probe) {
    if (isWanted(probe)) {
      report(probe, List.of(""));
    }
  }

  private static boolean isWanted(int probe) {
    return COUNTS.merge(probe, 1, (sum, one) -> Math.min(sum, MAX_OBSERVATIONS) + one)
        <= MAX_OBSERVATIONS;
  }

  private static void report(int probe, List<String> shown) {
    channel.send("value", Map.of("probe", probe, "shown", shown));
  }
}
