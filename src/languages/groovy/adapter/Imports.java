package runpress.groovy;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.codehaus.groovy.ast.ClassHelper;
import org.codehaus.groovy.ast.ClassNode;
import org.codehaus.groovy.ast.ImportNode;
import org.codehaus.groovy.ast.ModuleNode;

/** The imports of a scope's earlier examples. */
final class Imports {
  /** By the name that each brings in, or by its text if it has a star. */
  private final Map<String, ImportNode> kept = new LinkedHashMap<>();

  /** Those that the author wrote. */
  static List<ImportNode> of(ModuleNode module) {
    return Stream.of(
            module.getImports(),
            module.getStarImports(),
            module.getStaticImports().values(),
            module.getStaticStarImports().values())
        .flatMap(Collection::stream)
        .filter(node -> node.getLineNumber() > 0)
        .sorted(Comparator.comparingInt(ImportNode::getLineNumber))
        .toList();
  }

  private static String keyOf(ImportNode node) {
    return node.isStar() ? node.getText() : node.getAlias();
  }

  /** The names that an example takes for itself. */
  private static List<String> takenBy(ModuleNode module) {
    List<String> taken = new ArrayList<>(of(module).stream().map(Imports::keyOf).toList());
    module.getClasses().forEach(type -> taken.add(type.getNameWithoutPackage()));
    module.getMethods().forEach(method -> taken.add(method.getName()));
    return taken;
  }

  void addTo(ModuleNode module) {
    List<String> taken = takenBy(module);
    kept.values().stream()
        .filter(node -> !taken.contains(keyOf(node)))
        .forEach(node -> copy(node, module));
  }

  void keep(ModuleNode module) {
    takenBy(module).forEach(kept::remove);
    of(module).forEach(node -> kept.put(keyOf(node), node));
  }

  /** Types go by name, so that a class that was declared or saved again is found anew. */
  private static void copy(ImportNode node, ModuleNode module) {
    if (node.isStar() && !node.isStatic()) {
      module.addStarImport(node.getPackageName());
      return;
    }
    ClassNode type = ClassHelper.makeWithoutCaching(node.getClassName());
    if (!node.isStatic()) {
      module.addImport(node.getAlias(), type);
    } else if (node.isStar()) {
      module.addStaticStarImport(node.getClassName(), type);
    } else {
      module.addStaticImport(type, node.getFieldName(), node.getAlias());
    }
  }
}
