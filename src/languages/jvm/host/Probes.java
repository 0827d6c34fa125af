package runpress.host;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.function.Supplier;

/** Called by code that is inserted around each statement with a value comment. */
public final class Probes {
  /** A probe in a hot loop could report without end. */
  private static final int MAX_OBSERVATIONS = 1000;

  private static final int MAX_PRINTED_VALUES = 200;

  private static final Map<Integer, Integer> COUNTS = new ConcurrentHashMap<>();
  private static final Map<Integer, String> SHOWS = new ConcurrentHashMap<>();
  private static final Map<Integer, String> TYPES = new ConcurrentHashMap<>();
  private static final AtomicInteger PRINTS_LEFT = new AtomicInteger();
  private static volatile Inertness inertness;
  private static volatile Channel channel;
  private static volatile Function<Object, List<String>> spellings;
  private static volatile IntConsumer pauses;

  private Probes() {}

  static void open(Channel scopeChannel) {
    channel = scopeChannel;
    spellings = null;
    pauses = null;
    inertness = new Inertness();
    COUNTS.clear();
    SHOWS.clear();
    TYPES.clear();
    PRINTS_LEFT.set(0);
  }

  static void begin(Snippet snippet, List<String> savedCode) {
    snippet.probes().forEach(probe -> SHOWS.put(probe.id(), probe.shows()));
    inertness.read(snippet.code());
    savedCode.forEach(inertness::read);
    PRINTS_LEFT.set(snippet.watchesPrints() ? MAX_PRINTED_VALUES : 0);
  }

  /** Gives the static type of what a probe watches. */
  public static void declare(int probe, String type) {
    TYPES.put(probe, type);
  }

  /** Says that the next line shows this value, unless it is text. */
  public static <T> T printing(T value) {
    boolean isText = value instanceof CharSequence || value instanceof Character;
    if (!isText && PRINTS_LEFT.get() > 0 && PRINTS_LEFT.decrementAndGet() >= 0) {
      channel.send("printing", Map.of());
    }
    return value;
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
    if (!isWanted(probe)) {
      return value;
    }
    String shows = SHOWS.getOrDefault(probe, "");
    Map<String, Object> fields = new HashMap<>(Map.of("probe", probe));
    if (shows.equals("nothing")) {
      fields.put("shown", List.of(""));
    } else if (shows.equals("safe") && !inertness.holdsFor(value)) {
      fields.put("withheld", true);
    } else {
      fields.put("shown", spellings.apply(value).stream().distinct().toList());
      fields.put("unordered", value instanceof Set ? true : null);
      fields.put("type", TYPES.get(probe));
    }
    channel.send("value", fields);
    return value;
  }

  /** Ends a statement that has no value, so that only what it printed can match. */
  public static void end(int probe) {
    if (isWanted(probe)) {
      channel.send("value", Map.of("probe", probe, "shown", List.of("")));
    }
  }

  /** Ends a statement that threw, as it was said to. A wrapper goes by its causes' names too. */
  public static void threw(int probe, Throwable thrown) {
    List<String> names = new ArrayList<>();
    List<String> messages = new ArrayList<>();
    for (Throwable each : Origins.causes(thrown)) {
      for (Class<?> type = each.getClass(); type != Object.class; type = type.getSuperclass()) {
        names.add(type.getName());
      }
      messages.add(Objects.toString(each.getMessage(), ""));
    }
    Map<String, Object> error = Map.of("names", names, "message", String.join("\n", messages));
    channel.send("value", Map.of("probe", probe, "thrown", error));
  }

  /** The same for an expression, whose value is then null. */
  public static <T> T attempt(int probe, Supplier<T> expression) {
    try {
      return expression.get();
    } catch (Throwable thrown) {
      threw(probe, thrown);
      return null;
    }
  }

  /** Reports what the top-level statement that ends on this line gave, as the REPL words it. */
  public static void result(int line, String text) {
    channel.send("result", Map.of("line", line, "text", text));
  }

  /** The same for a value. One that is null and has no name is not worth a line. */
  public static <T> T result(int line, String name, String arrow, T value) {
    if (value != null || !name.isEmpty()) {
      result(line, (name + " " + arrow + " " + spellings.apply(value).get(0)).stripLeading());
    }
    return value;
  }

  /** Has code that cannot name its own values ask the evaluator to report them. */
  public static void onPause(IntConsumer listener) {
    pauses = listener;
  }

  public static void pause(int offset) {
    pauses.accept(offset);
  }

  private static boolean isWanted(int probe) {
    return COUNTS.merge(probe, 1, (sum, one) -> Math.min(sum, MAX_OBSERVATIONS) + one)
        <= MAX_OBSERVATIONS;
  }
}
