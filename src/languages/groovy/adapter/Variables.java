package runpress.groovy;

import static org.codehaus.groovy.ast.tools.GeneralUtils.args;
import static org.codehaus.groovy.ast.tools.GeneralUtils.callX;
import static org.codehaus.groovy.ast.tools.GeneralUtils.constX;
import static org.codehaus.groovy.ast.tools.GeneralUtils.declS;
import static org.codehaus.groovy.ast.tools.GeneralUtils.stmt;
import static org.codehaus.groovy.ast.tools.GeneralUtils.varX;

import groovy.lang.Binding;
import groovy.lang.Reference;
import groovy.lang.Script;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.codehaus.groovy.ast.ClassHelper;
import org.codehaus.groovy.ast.ClassNode;
import org.codehaus.groovy.ast.expr.VariableExpression;
import org.codehaus.groovy.ast.stmt.Statement;
import runpress.host.Scope;

/**
 * Carries the variables at the top of an example over to the next. They stay local variables, with
 * their types, unseen by the script's own methods and ahead of any delegate. Groovy keeps a local
 * that a closure captures in a Reference, and all examples are given the same one.
 */
public final class Variables {
  private static Variables current;

  private final Scope scope;
  private final Map<String, Object> bound = new LinkedHashMap<>();
  private final Map<String, Cell> cells = new HashMap<>();
  private final List<VariableExpression> declarations = new ArrayList<>();
  private ScopeBinding binding;

  Variables(Scope scope) {
    this.scope = scope;
    current = this;
  }

  static void forget() {
    current = null;
  }

  /** The initial value of a carried variable. Compiled examples call it. */
  public static Object valueOf(String name) {
    return current.cells.get(name).get();
  }

  /** Returns the Reference that a variable is to use from now on. Compiled examples call it. */
  public static Reference<Object> share(int declaration, Reference<Object> own) {
    return current.share(current.declarations.get(declaration), own);
  }

  private Reference<Object> share(VariableExpression variable, Reference<Object> own) {
    String name = variable.getName();
    Cell.Local earlier = cells.get(name) instanceof Cell.Local local ? local : null;
    if (variable.getLineNumber() < 1) {
      return earlier.reference();
    }
    Class<?> type = load(variable.getOriginType());
    // Closures from before a redeclaration see the new value, unless it may be of another type.
    boolean reuses = earlier != null && earlier.type() == type;
    Reference<Object> reference = reuses ? earlier.reference() : own;
    reference.set(own.get());
    cells.put(
        name, new Cell.Local(name, reference, type, Modifier.isFinal(variable.getModifiers())));
    binding.hide(name);
    return reference;
  }

  /** Object stands in for a class that cannot be found by its name. */
  private Class<?> load(ClassNode type) {
    if (type.isArray()) {
      return Array.newInstance(load(type.getComponentType()), 0).getClass();
    }
    return ClassHelper.isPrimitiveType(type) ? type.getTypeClass() : load(type.getName());
  }

  private Class<?> load(String name) {
    try {
      return Class.forName(name, false, scope.loader());
    } catch (ClassNotFoundException unknown) {
      return Object.class;
    }
  }

  /** Declares the carried variables that an example uses, unless it has its own of that name. */
  void declareIn(Outline outline) {
    List<String> redeclared =
        outline.module().getClasses().stream().map(ClassNode::getName).toList();
    for (String name : outline.names().used()) {
      if (cells.get(name) instanceof Cell.Local local
          && !outline.names().declared().contains(name)) {
        Class<?> type = local.type();
        boolean isCurrent = type.isPrimitive() || load(type.getName()) == type;
        VariableExpression variable =
            isCurrent && !redeclared.contains(type.getName())
                ? new VariableExpression(name, ClassHelper.make(type).getPlainNodeReference())
                : new VariableExpression(name);
        variable.setModifiers(local.isFinal() ? Modifier.FINAL : 0);
        ClassNode self = ClassHelper.make(Variables.class);
        outline
            .body()
            .getStatements()
            .add(0, declS(variable, callX(self, "valueOf", args(constX(name)))));
      }
    }
  }

  /**
   * Follows each declaration with a call of {@link #share}. {@code @Field} has taken its own by
   * now.
   */
  void shareFrom(Outline outline, String laterCode) {
    List<Statement> statements = outline.body().getStatements();
    for (int index = statements.size() - 1; index >= 0; index--) {
      List<VariableExpression> declared = Outline.declaredBy(statements.get(index));
      if (index == statements.size() - 1 && declared.size() == 1) {
        // The script's result is still the declared value.
        statements.add(stmt(varX(declared.get(0))));
      }
      for (VariableExpression variable : declared) {
        // A shared variable is boxed, which would slow a hot loop for nothing.
        if (cells.containsKey(variable.getName()) || laterCode.contains(variable.getName())) {
          variable.setClosureSharedVariable(true);
          statements.add(index + 1, stmt(new Sharing(variable.getName(), declarations.size())));
          declarations.add(variable);
        }
      }
    }
  }

  Binding bindingFor(List<String> args) {
    bound.put("args", args.toArray(String[]::new));
    binding = new ScopeBinding(bound, new ConcurrentHashMap<>(cells));
    return binding;
  }

  void keepFields(Script script, List<String> names) {
    names.forEach(name -> cells.put(name, new Cell.Field(script, name)));
  }
}
