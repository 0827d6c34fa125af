package runpress.host;

import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Loads the classes that examples declare. A loader can define a name only once, so a redeclaration
 * starts a new layer, which hides the earlier ones' classes of that name.
 */
final class Layer extends ClassLoader {
  static {
    registerAsParallelCapable();
  }

  private final Map<String, byte[]> classes = new ConcurrentHashMap<>();
  private final Libraries libraries;
  private final Layer previous;

  Layer(Libraries libraries, Layer previous) {
    super(libraries);
    this.libraries = libraries;
    this.previous = previous;
    // A failing `assert` that goes unnoticed would be a broken example that passes.
    setDefaultAssertionStatus(true);
  }

  /** Adds classes, and returns the layer that now holds them. */
  Layer with(Map<String, byte[]> more) {
    if (more.keySet().stream().allMatch(name -> !isTaken(name))) {
      classes.putAll(more);
      return this;
    }
    Map<String, byte[]> neighbours = new HashMap<>();
    more.keySet().stream()
        .filter(this::isTaken)
        .map(Layer::packageOf)
        .distinct()
        .forEach(name -> collect(name, neighbours));
    neighbours.putAll(more);
    return above(neighbours);
  }

  Layer above(Map<String, byte[]> own) {
    Layer next = new Layer(libraries, this);
    next.classes.putAll(own);
    return next;
  }

  private boolean isTaken(String name) {
    return holderOf(name) != null || findLoadedClass(name) != null;
  }

  /** A package has to stay in one loader, or its classes lose access to each other. */
  private void collect(String packageName, Map<String, byte[]> found) {
    for (Layer layer = this; layer != null && !packageName.isEmpty(); layer = layer.previous) {
      layer.classes.forEach(
          (name, bytes) -> {
            if (packageOf(name).equals(packageName)) {
              found.putIfAbsent(name, bytes);
            }
          });
    }
  }

  private static String packageOf(String name) {
    return name.substring(0, Math.max(0, name.lastIndexOf('.')));
  }

  Layer holderOf(String name) {
    Layer layer = this;
    while (layer != null && !layer.classes.containsKey(name)) {
      layer = layer.previous;
    }
    return layer;
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    Layer holder = holderOf(name);
    if (holder == null) {
      libraries.notice(name);
      return libraries.loadClass(name);
    }
    return holder.define(name);
  }

  private Class<?> define(String name) {
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      byte[] bytes = classes.get(name);
      return loaded != null ? loaded : defineClass(name, bytes, 0, bytes.length);
    }
  }

  @Override
  public InputStream getResourceAsStream(String path) {
    String name = path.replaceFirst("\\.class$", "").replace('/', '.');
    Layer holder = path.endsWith(".class") ? holderOf(name) : null;
    return holder == null
        ? super.getResourceAsStream(path)
        : new ByteArrayInputStream(holder.classes.get(name));
  }
}
