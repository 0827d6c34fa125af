package runpress.host;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Leads from stack frames back to the author's lines. */
public final class Origins {
  private final Map<String, Function<StackTraceElement, Location>> files =
      new ConcurrentHashMap<>();

  Origins() {}

  /** Says that a source file holds this code, after so many generated lines. */
  public void add(String fileName, Source source, int linesBefore) {
    int lines = source.line(source.text().length());
    add(
        fileName,
        frame -> {
          int line = frame.getLineNumber() - linesBefore;
          return line < 1 || line > lines ? null : source.atLine(line);
        });
  }

  /** The function returns null for a frame that is not the author's. */
  public void add(String fileName, Function<StackTraceElement, Location> locate) {
    files.put(fileName.substring(fileName.lastIndexOf('/') + 1), locate);
  }

  /** The innermost frame in the author's code. */
  public Optional<Location> locate(Throwable thrown) {
    return Arrays.stream(thrown.getStackTrace())
        // A saved Stack.java is not the JDK's.
        .filter(frame -> frame.getModuleName() == null && frame.getFileName() != null)
        .filter(frame -> files.containsKey(frame.getFileName()))
        .map(frame -> files.get(frame.getFileName()).apply(frame))
        .filter(Objects::nonNull)
        .findFirst();
  }

  Fault faultOf(Throwable thrown) {
    List<Throwable> chain = causes(thrown);
    StringBuilder message = new StringBuilder(messageOf(thrown));
    for (Throwable cause : chain.subList(1, chain.size())) {
      String text = describe(cause);
      if (message.indexOf(text) < 0) {
        message.append(message.isEmpty() ? "caused by " : "\nCaused by: ").append(text);
      }
    }
    // A failed initializer is reported from wherever its class was first used.
    int first = thrown instanceof ExceptionInInitializerError && chain.size() > 1 ? 1 : 0;
    Location at =
        chain.stream().skip(first).flatMap(each -> locate(each).stream()).findFirst().orElse(null);
    return Fault.thrown(thrown.getClass().getName(), message.toString(), at, describe(thrown));
  }

  /** The error and its causes, which may form a circle. */
  public static List<Throwable> causes(Throwable thrown) {
    List<Throwable> chain = new ArrayList<>();
    for (Throwable each = thrown; each != null && chain.size() < 10; each = each.getCause()) {
      chain.add(each);
    }
    return chain;
  }

  private static String describe(Throwable thrown) {
    String message = messageOf(thrown);
    return thrown.getClass().getName() + (message.isEmpty() ? "" : ": " + message);
  }

  private static String messageOf(Throwable thrown) {
    try {
      return Objects.toString(thrown.getMessage(), "").stripTrailing();
    } catch (RuntimeException | StackOverflowError brokenOverride) {
      return "";
    }
  }
}
