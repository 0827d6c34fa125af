package runpress.groovy;

import groovy.lang.Closure;
import groovy.lang.Range;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.codehaus.groovy.runtime.DefaultGroovyMethods;
import org.codehaus.groovy.runtime.GStringImpl;
import org.codehaus.groovy.runtime.typehandling.DefaultTypeTransformation;

/** The ways in which Groovy writes a value. */
final class Spellings {
  /** A collection may hold itself. */
  private static final int MAX_DEPTH = 8;

  private Spellings() {}

  static List<String> of(Object value) {
    if (value instanceof Closure) {
      return List.of(value.toString());
    }
    return List.of(printed(value), DefaultGroovyMethods.inspect(value), literal(value, 0));
  }

  static String inShell(Object value) {
    return value instanceof Closure || value instanceof Range ? value.toString() : printed(value);
  }

  /** As {@code println} does. */
  private static String printed(Object value) {
    return new GStringImpl(new Object[] {value}, new String[] {"", ""}).toString();
  }

  /** As an author would type it: {@code [name: 'Ada']}, where {@code inspect} quotes the key. */
  private static String literal(Object value, int depth) {
    if (depth < MAX_DEPTH && value instanceof Map<?, ?> map && !map.isEmpty()) {
      return map.entrySet().stream()
          .map(entry -> key(entry.getKey(), depth) + ":" + literal(entry.getValue(), depth + 1))
          .collect(Collectors.joining(", ", "[", "]"));
    }
    if (depth < MAX_DEPTH
        && value != null
        && (value instanceof Collection || value.getClass().isArray())) {
      Collection<?> items = DefaultTypeTransformation.asCollection(value);
      return new ArrayList<>(items)
          .stream()
              .map(item -> literal(item, depth + 1))
              .collect(Collectors.joining(", ", "[", "]"));
    }
    return DefaultGroovyMethods.inspect(
        value instanceof CharSequence text ? text.toString() : value);
  }

  private static String key(Object key, int depth) {
    return key instanceof String name && name.matches("\\w+") ? name : literal(key, depth + 1);
  }
}
