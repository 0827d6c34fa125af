package runpress.host;

import com.sun.management.UnixOperatingSystemMXBean;
import java.io.File;
import java.io.FileDescriptor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.management.ManagementFactory;
import java.lang.reflect.Field;
import java.net.Authenticator;
import java.net.CookieHandler;
import java.net.HttpURLConnection;
import java.net.ProxySelector;
import java.net.ResponseCache;
import java.nio.channels.Pipe;
import java.nio.file.Files;
import java.security.Security;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ForkJoinPool;

/** State of the process that cannot be put back. A scope that changes it is the host's last. */
final class Traces {
  private static final Optional<Field> URL_FACTORY = Internals.field("java.net.URL", "factory");
  private static final Optional<Field> SECURITY =
      Internals.field("java.security.Security", "props");

  static {
    try {
      // The first channel opens a socket that the JDK keeps, which must not count as a scope's.
      Pipe pipe = Pipe.open();
      pipe.source().close();
      pipe.sink().close();
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  private Traces() {}

  static Map<String, Object> take() {
    Map<String, Object> traces = new LinkedHashMap<>();
    traces.put("a process", processes());
    traces.put("a task in the common pool", ForkJoinPool.commonPool().isQuiescent());
    traces.put("an open file or socket", descriptors());
    traces.put(
        "a closed standard stream", FileDescriptor.out.valid() && FileDescriptor.err.valid());
    traces.put("a security provider", List.of(Security.getProviders()));
    traces.put("a security property", SECURITY.map(Internals::get).map(Object::hashCode));
    traces.put("a URL handler", URL_FACTORY.map(Internals::get));
    traces.put(
        "a network default",
        Arrays.asList(
            Authenticator.getDefault(),
            CookieHandler.getDefault(),
            ProxySelector.getDefault(),
            ResponseCache.getDefault(),
            HttpURLConnection.getFollowRedirects()));
    return traces;
  }

  static List<String> changedSince(Map<String, Object> before) {
    Map<String, Object> now = take();
    return now.keySet().stream()
        .filter(name -> !Objects.equals(before.get(name), now.get(name)))
        .toList();
  }

  /** Confined, the host sees only its own processes, those that lost their parent included. */
  private static long processes() {
    return Boolean.getBoolean("runpress.confined")
        ? ProcessHandle.allProcesses().count()
        : ProcessHandle.current().descendants().count();
  }

  private static long descriptors() {
    File[] open = new File("/proc/self/fd").listFiles();
    if (open != null) {
      return Arrays.stream(open).filter(Traces::mayBeAnExamples).count();
    }
    return ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
        ? unix.getOpenFileDescriptorCount()
        : 0;
  }

  /** Compilers open their jars late and keep them, which harms no scope. */
  private static boolean mayBeAnExamples(File descriptor) {
    try {
      String target = Files.readSymbolicLink(descriptor.toPath()).toString();
      return target.startsWith("socket:") || target.startsWith(new File("").getAbsolutePath());
    } catch (IOException closedMeanwhile) {
      return false;
    }
  }
}
