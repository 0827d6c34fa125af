package runpress.java;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import javax.lang.model.element.Modifier;
import runpress.host.Fault;

/**
 * The final variables at a scope's top level. JShell lets code assign to them, and javac does not.
 */
final class Constants {
  private final Set<String> names = new HashSet<>();

  Constants copy() {
    Constants copy = new Constants();
    copy.names.addAll(names);
    return copy;
  }

  /** Takes in what the pieces declare, and returns their assignments to a final variable. */
  List<Fault> follow(List<Syntax> pieces) {
    List<Fault> faults = new ArrayList<>();
    for (Syntax piece : pieces) {
      // A class may inherit a field of the same name.
      if (piece.types().isEmpty()) {
        faults.addAll(assignmentsIn(piece));
      }
      piece.variables().forEach(this::declare);
    }
    return faults;
  }

  private void declare(VariableTree variable) {
    String name = variable.getName().toString();
    if (variable.getModifiers().getFlags().contains(Modifier.FINAL)
        && variable.getInitializer() != null) {
      names.add(name);
    } else {
      names.remove(name);
    }
  }

  private List<Fault> assignmentsIn(Syntax piece) {
    Set<String> own =
        piece
            .all(VariableTree.class)
            .map(variable -> variable.getName().toString())
            .collect(Collectors.toSet());
    return piece
        .all(Tree.class)
        .map(Constants::targetOf)
        .filter(IdentifierTree.class::isInstance)
        .filter(target -> names.contains(target.toString()) && !own.contains(target.toString()))
        .map(
            target ->
                Fault.compile(
                    "cannot assign a value to final variable " + target,
                    piece.source(),
                    piece.spanOf(target)))
        .toList();
  }

  private static Tree targetOf(Tree node) {
    if (node instanceof AssignmentTree assignment) {
      return assignment.getVariable();
    }
    if (node instanceof CompoundAssignmentTree assignment) {
      return assignment.getVariable();
    }
    boolean isStep = node.getKind().name().endsWith("CREMENT");
    return isStep ? ((UnaryTree) node).getExpression() : null;
  }
}
