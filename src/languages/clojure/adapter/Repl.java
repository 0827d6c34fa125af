package runpress.clojure;

import static java.nio.charset.StandardCharsets.UTF_8;

import clojure.lang.Associative;
import clojure.lang.Compiler;
import clojure.lang.DynamicClassLoader;
import clojure.lang.LineNumberingPushbackReader;
import clojure.lang.PersistentHashMap;
import clojure.lang.RT;
import clojure.lang.Symbol;
import clojure.lang.Var;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.List;
import runpress.host.Scope;
import runpress.host.Snippet;

/** The bindings that clojure.main sets up. All of it runs on the scope's thread. */
final class Repl {
  private static final List<String> SETTABLE =
      List.of(
          "*ns*",
          "*warn-on-reflection*",
          "*math-context*",
          "*print-meta*",
          "*print-length*",
          "*print-level*",
          "*print-namespace-maps*",
          "*data-readers*",
          "*default-data-reader-fn*",
          "*compile-path*",
          "*command-line-args*",
          "*unchecked-math*",
          "*assert*",
          "*in*",
          "*file*",
          "*source-path*",
          "*1",
          "*2",
          "*3",
          "*e");

  private final Scope scope;
  private int classPathVersion = -1;
  private boolean hasTools;

  Repl(Scope scope) {
    this.scope = scope;
    RT.init();
    Core.call("require", Symbol.intern("clojure.main"), Symbol.intern("clojure.core.specs.alpha"));
    Var explain = RT.var("clojure.spec.alpha", "*explain-out*");
    Associative bindings =
        PersistentHashMap.create(explain, explain.deref(), Compiler.LOADER, RT.makeClassLoader());
    for (String name : SETTABLE) {
      bindings =
          bindings.assoc(
              Core.var(name),
              Core.var(name).getRawRoot() instanceof Var.Unbound ? null : Core.var(name).deref());
    }
    Var.pushThreadBindings(bindings);
    Core.var("*print-namespace-maps*").set(true);
    Core.call("in-ns", Symbol.intern("user"));
  }

  void begin(Snippet snippet) {
    if (classPathVersion != scope.classPathVersion()) {
      classPathVersion = scope.classPathVersion();
      DynamicClassLoader loader = new DynamicClassLoader(new SourceLoader(scope));
      Compiler.LOADER.set(loader);
      Thread.currentThread().setContextClassLoader(loader);
      if (!scope.libraries().jars().isEmpty()) {
        Core.call("load-data-readers");
        Core.var("*data-readers*").set(Core.var("*data-readers*").getRawRoot());
      }
    }
    Core.var("*file*").set(snippet.name() + ".clj");
    Core.var("*source-path*").set(snippet.name() + ".clj");
    Core.var("*command-line-args*").set(RT.seq(snippet.args()));
    Core.var("*in*").set(new LineNumberingPushbackReader(new InputStreamReader(System.in, UTF_8)));
    if (snippet.interactive() && !hasTools) {
      hasTools = true;
      // A REPL has `doc`, `source` and `pprint`. A script has to require them.
      Core.call("apply", Core.var("require"), RT.var("clojure.main", "repl-requires").deref());
    }
  }

  void remember(Object value) {
    Core.var("*3").set(Core.var("*2").deref());
    Core.var("*2").set(Core.var("*1").deref());
    Core.var("*1").set(value);
  }

  /** {@code print} leaves its text in a buffer. */
  static void flush() {
    try {
      for (Var stream : List.of(RT.OUT, RT.ERR)) {
        if (stream.getRawRoot() instanceof Writer writer) {
          writer.flush();
        }
      }
    } catch (IOException closedByTheExample) {
      throw new UncheckedIOException(closedByTheExample);
    }
  }
}
