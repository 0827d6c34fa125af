package runpress.java;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ImportTree;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import runpress.host.Span;

/** The imports and the classes without a package that a scope has so far, as source for javac. */
final class Declarations {
  /** By the name that each brings in, or by its text if it is static or has a star. */
  private final Map<String, String> imports = new LinkedHashMap<>();

  private final Map<String, Type> types = new LinkedHashMap<>();

  /** A class, and the imports that were in force where it was declared. */
  record Type(String name, Syntax syntax, Span span, String imports) {}

  void add(Syntax syntax, List<String> implicitImports) {
    if (!syntax.isSound()) {
      return;
    }
    namesIn(syntax).forEach(imports::remove);
    namesIn(syntax).forEach(types::remove);
    syntax.imports().forEach(each -> imports.put(keyOf(each), each.toString().strip()));
    String header = String.join("", implicitImports) + String.join("", imports.values());
    for (ClassTree type : syntax.types()) {
      String name = type.getSimpleName().toString();
      types.put(name, new Type(name, syntax, syntax.spanOf(type), header));
    }
  }

  private static String keyOf(ImportTree node) {
    String text = node.toString().strip();
    return text.matches("import [\\w.$]+;") ? text.replaceAll(".*\\.|;", "") : text;
  }

  /** The names that code takes for its own imports and classes. */
  private static List<String> namesIn(Syntax syntax) {
    List<String> names = new ArrayList<>();
    syntax.imports().forEach(each -> names.add(keyOf(each)));
    syntax.types().forEach(type -> names.add(type.getSimpleName().toString()));
    return names;
  }

  /** The earlier imports that do not clash with a program's own names, on one line. */
  String importsFor(Syntax program) {
    Map<String, String> kept = new LinkedHashMap<>(imports);
    namesIn(program).forEach(kept::remove);
    return String.join("", kept.values());
  }

  /** The earlier classes that a program names, and those that they name. */
  Collection<Type> usedBy(Syntax program) {
    Map<String, Type> used = new LinkedHashMap<>();
    List<String> own = namesIn(program);
    List<String> wanted = new ArrayList<>(program.identifiers());
    for (int index = 0; index < wanted.size(); index++) {
      Type type = types.get(wanted.get(index));
      if (type != null && !own.contains(type.name()) && used.put(type.name(), type) == null) {
        wanted.addAll(type.syntax().identifiers());
      }
    }
    return used.values();
  }
}
