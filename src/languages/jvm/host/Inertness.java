package runpress.host;

import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Tells whether a value can be shown without running any of the author's code. */
final class Inertness {
  private static final int MAX_DEPTH = 8;

  /** Matches {@code String toString(}, {@code def toString} and Clojure's {@code (toString [}. */
  private static final Pattern SHOWS_ITSELF =
      Pattern.compile(
          "(?:String|def|val|>)\\s+(?:toString|inspect|iterator)\\b|\\(toString\\s+\\["
              + "|print-method|toString\\s*=");

  /** What computes its parts when it is shown, or may hold something that does. */
  private static final Pattern LAZY =
      Pattern.compile(
          "clojure\\.(?:lang\\.(?:LazySeq|Cons|ChunkedCons|Iterate|Cycle|Repeat|Atom|Ref|Agent"
              + "|Volatile|Delay)|core[.$].*)|.*GString.*");

  private static final Pattern LIBRARY = Pattern.compile("(?:java|clojure|groovy|scala)\\..*");

  /** Some class of the scope's has its own way to show itself. */
  private volatile boolean hasOwnText;

  void read(String code) {
    hasOwnText |= SHOWS_ITSELF.matcher(code).find();
  }

  boolean holdsFor(Object value) {
    return holdsFor(value, 0);
  }

  private boolean holdsFor(Object value, int depth) {
    if (value == null || value instanceof String || value instanceof Boolean) {
      return true;
    }
    String name = value.getClass().getName();
    if (depth > MAX_DEPTH || LAZY.matcher(name).matches()) {
      return false;
    }
    boolean isLibrary = LIBRARY.matcher(name).matches();
    if (value instanceof Object[] items) {
      return holdsForAll(Arrays.asList(items), depth);
    }
    if (value instanceof Map<?, ?> map && (isLibrary || !hasOwnText)) {
      return holdsForAll(map.keySet(), depth) && holdsForAll(map.values(), depth);
    }
    if (value instanceof Collection<?> items && (isLibrary || !hasOwnText)) {
      return holdsForAll(items, depth);
    }
    if (value instanceof Optional<?> optional) {
      return holdsFor(optional.orElse(null), depth + 1);
    }
    return !hasOwnText || isLibrary && (value instanceof Number || value instanceof Character);
  }

  /** The start of a long collection stands for the rest. */
  private boolean holdsForAll(Collection<?> items, int depth) {
    int count = 0;
    for (Object item : items) {
      if (!holdsFor(item, depth + 1)) {
        return false;
      }
      if (++count > 10_000) {
        break;
      }
    }
    return true;
  }
}
