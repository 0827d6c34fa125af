package runpress.host;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A scope's dependencies and its working folder, below the language's own library. */
public final class Libraries extends URLClassLoader {
  /** With these an example can change the process in ways that nothing else would notice. */
  private static final Pattern UNTRACEABLE =
      Pattern.compile(
          "sun\\.misc\\.(Unsafe|Signal)|javax\\.management\\.MBeanServer"
              + "|javax\\.net\\.ssl\\.(SSLContext|HttpsURLConnection)"
              + "|javax\\.naming\\.spi\\.NamingManager|java\\.io\\.ObjectInputFilter\\$Config"
              + "|java\\.time\\.zone\\.ZoneRulesProvider|java\\.beans\\.PropertyEditorManager");

  static {
    registerAsParallelCapable();
  }

  private final List<Path> jars = new ArrayList<>();
  private final Consumer<String> taint;

  Libraries(ClassLoader runtime, Consumer<String> taint) {
    super(new URL[0], runtime);
    this.taint = taint;
    include(Path.of("").toAbsolutePath());
  }

  public List<Path> jars() {
    return List.copyOf(jars);
  }

  /** Adds a jar or a folder for running, but not for compiling. */
  public void include(Path entry) {
    try {
      addURL(entry.toUri().toURL());
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  /** Returns whether any was new. */
  boolean add(List<String> files) {
    List<Path> added = files.stream().map(Path::of).filter(jar -> !jars.contains(jar)).toList();
    jars.addAll(added);
    added.forEach(this::include);
    return !added.isEmpty();
  }

  /** Called with each class that an example's own code asks for. */
  void notice(String name) {
    if (UNTRACEABLE.matcher(name).matches()) {
      taint.accept("the use of " + name);
    }
  }
}
