package runpress.host;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A compiler's errors, or its files by their paths: {@code demo/Light.class}. */
public record Compilation(List<Fault> faults, Map<String, byte[]> files) {
  public static Compilation failure(List<Fault> faults) {
    return new Compilation(faults, Map.of());
  }

  public static String pathOf(String className) {
    return className.replace('.', '/') + ".class";
  }

  public boolean failed() {
    return !faults.isEmpty();
  }

  /** The class files by the names of their classes. */
  public Map<String, byte[]> classes() {
    Map<String, byte[]> classes = new TreeMap<>();
    files.forEach(
        (path, bytes) -> {
          if (path.endsWith(".class")) {
            classes.put(path.substring(0, path.lastIndexOf('.')).replace('/', '.'), bytes);
          }
        });
    return classes;
  }
}
