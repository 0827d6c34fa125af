package runpress.clojure;

import clojure.lang.Compiler;
import clojure.lang.DynamicClassLoader;
import clojure.lang.IPersistentMap;
import clojure.lang.ISeq;
import clojure.lang.LockingTransaction;
import clojure.lang.Namespace;
import clojure.lang.RT;
import clojure.lang.Ref;
import clojure.lang.Symbol;
import clojure.lang.Var;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;

/**
 * Compiles forms without running them. Clojure compiles each form in the world that the earlier
 * ones made, so declarations are evaluated all the same, and undone at the end.
 */
final class DryRun {
  private static final Set<String> DECLARATIONS =
      Set.of(
          "ns",
          "in-ns",
          "require",
          "use",
          "import",
          "refer",
          "refer-clojure",
          "alias",
          "declare",
          "defn",
          "defn-",
          "defmacro",
          "defmulti",
          "defprotocol",
          "definterface",
          "defrecord",
          "deftype");

  private final List<Runnable> undo = new ArrayList<>();
  private final Set<Namespace> namespaces = Set.copyOf(allNamespaces());
  private final Map<Object, Object> classes = new HashMap<>(classCache());
  private final List<Symbol> entered = new ArrayList<>();

  DryRun() {
    Object current = RT.CURRENT_NS.deref();
    undo.add(() -> RT.CURRENT_NS.set(current));
    namespaces.stream()
        .filter(each -> !each.getName().getName().startsWith("clojure."))
        .forEach(this::remember);
  }

  static String headOf(Object form) {
    return form instanceof ISeq list && list.first() instanceof Symbol head ? head.getName() : "";
  }

  void compile(Object form) {
    if (headOf(form).equals("do")) {
      for (ISeq rest = RT.next(form); rest != null; rest = rest.next()) {
        compile(rest.first());
      }
    } else if (DECLARATIONS.contains(headOf(form))) {
      Compiler.eval(form);
      entered.add(((Namespace) RT.CURRENT_NS.deref()).getName());
    } else {
      Compiler.eval(RT.list(Symbol.intern("fn*"), RT.vector(), form));
    }
  }

  /** Libraries that it required stay loaded, as loading them again would not run their code. */
  void undo() {
    undo.forEach(Runnable::run);
    for (Symbol name : entered) {
      Namespace declared = Namespace.find(name);
      if (declared != null && !namespaces.contains(declared)) {
        Namespace.remove(name);
        unload(name);
      }
    }
    classCache().putAll(classes);
  }

  /** Makes the next {@code require} read the namespace's file. */
  static void unload(Symbol name) {
    Ref loaded = (Ref) Core.var("*loaded-libs*").deref();
    try {
      LockingTransaction.runInTransaction(() -> loaded.alter(Core.var("disj"), RT.list(name)));
    } catch (Exception error) {
      throw new IllegalStateException(error);
    }
  }

  private void remember(Namespace namespace) {
    for (String table : List.of("mappings", "aliases")) {
      AtomicReference<Object> reference = read(Namespace.class, table, namespace);
      Object before = reference.get();
      undo.add(() -> reference.set(before));
    }
    for (ISeq each = RT.vals(Core.call("ns-interns", namespace));
        each != null;
        each = each.next()) {
      Var var = (Var) each.first();
      Object root = var.getRawRoot();
      IPersistentMap meta = var.meta();
      undo.add(
          () -> {
            if (var.getRawRoot() != root) {
              var.bindRoot(root);
            }
            var.setMeta(meta);
          });
    }
  }

  private static List<Namespace> allNamespaces() {
    List<Namespace> all = new ArrayList<>();
    for (ISeq each = Namespace.all(); each != null; each = each.next()) {
      all.add((Namespace) each.first());
    }
    return all;
  }

  private static Map<Object, Object> classCache() {
    return read(DynamicClassLoader.class, "classCache", null);
  }

  @SuppressWarnings("unchecked")
  private static <T> T read(Class<?> type, String name, Object owner) {
    try {
      Field field = type.getDeclaredField(name);
      field.setAccessible(true);
      return (T) field.get(owner);
    } catch (ReflectiveOperationException error) {
      throw new IllegalStateException(error);
    }
  }
}
