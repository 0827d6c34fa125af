package runpress.host;

import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Serves one scope after another, for one language's toolchain. */
public final class Host {
  private final Channel channel;
  private final Adapter adapter;
  private Scope scope;
  private Evaluator evaluator;
  private Baseline baseline;

  private Host(Channel channel, Adapter adapter) {
    this.channel = channel;
    this.adapter = adapter;
  }

  /** The arguments are the adapter's class and then its class path. */
  public static void main(String[] args) {
    try {
      Internals.fixCollectionOrder();
      Channel channel = new Channel(System.getProperty("runpress.requests"));
      Host host = new Host(channel, load(args[0], List.of(args).subList(1, args.length)));
      for (Request request = channel.next(); request != null; request = channel.next()) {
        channel.done(host.answer(request));
      }
      System.exit(0);
    } catch (Throwable error) {
      error.printStackTrace();
      // Threads and shutdown hooks that examples left must not keep the process.
      Runtime.getRuntime().halt(70);
    }
  }

  private static Adapter load(String name, List<String> classPath)
      throws ReflectiveOperationException, IOException {
    List<URL> urls = new ArrayList<>();
    for (String jar : classPath) {
      urls.add(new File(jar).toURI().toURL());
    }
    ClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new));
    Thread.currentThread().setContextClassLoader(loader);
    return (Adapter) loader.loadClass(name).getConstructor().newInstance();
  }

  private Map<String, Object> answer(Request request) throws Exception {
    return switch (request.text("do")) {
      case "open" -> open();
      case "perform" -> perform(request);
      case "close" -> close();
      default -> throw new IllegalArgumentException("unknown request " + request.text("do"));
    };
  }

  private Map<String, Object> open() throws Exception {
    channel.installStreams();
    baseline = new Baseline();
    scope = new Scope(channel, adapter.runtime());
    evaluator = adapter.open(scope);
    return Map.of();
  }

  private Map<String, Object> perform(Request request) {
    Snippet snippet = Snippet.of(request);
    Report report = new Report(channel);
    try {
      channel.setInput(request.text("stdin"));
      scope.begin(request);
      Probes.begin(snippet, request.all("savedCode"));
      evaluator.perform(snippet, report);
      scope.stage().settle();
      if (request.flag("last")) {
        scope.stage().run(Baseline::runShutdownHooks);
      }
    } catch (Exception | LinkageError | AssertionError | VirtualMachineError error) {
      report.add(Fault.ofCrash(error));
      scope.taint("the compiler crashed");
    }
    for (Throwable uncaught : scope.stage().takeUncaught()) {
      report.add(scope.faultOf(uncaught));
    }
    return report.fields();
  }

  /** Answers with the reasons, if any, for which this process must not serve another scope. */
  private Map<String, Object> close() throws Exception {
    evaluator.close();
    List<String> remains = new ArrayList<>(scope.close());
    remains.addAll(baseline.restore());
    scope = null;
    evaluator = null;
    if (remains.isEmpty() && Baseline.isWorn()) {
      remains.add("memory that was not given back");
    }
    return Map.of("remains", remains);
  }
}
