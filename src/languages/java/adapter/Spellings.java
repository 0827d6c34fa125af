package runpress.java;

import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import jdk.jshell.execution.DirectExecutionControl;

/** The ways in which Java writes a value. It extends JShell's class for that class's own way. */
final class Spellings extends DirectExecutionControl {
  private Spellings() {}

  static List<String> of(Object value) {
    if (value == null || !value.getClass().isArray()) {
      return List.of(literal(value), String.valueOf(value));
    }
    String nested = Arrays.deepToString(new Object[] {value});
    return List.of(literal(value), nested.substring(1, nested.length() - 1), initializer(value));
  }

  /** As jshell shows it. For a string, that is also how source code spells it. */
  static String literal(Object value) {
    return valueString(value);
  }

  private static String initializer(Object value) {
    if (value == null || !value.getClass().isArray()) {
      return literal(value);
    }
    Stream<Object> items =
        IntStream.range(0, Array.getLength(value)).mapToObj(index -> Array.get(value, index));
    return items.map(Spellings::initializer).collect(Collectors.joining(", ", "{", "}"));
  }
}
