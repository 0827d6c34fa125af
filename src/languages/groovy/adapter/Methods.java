package runpress.groovy;

import static org.codehaus.groovy.ast.tools.GeneralUtils.args;
import static org.codehaus.groovy.ast.tools.GeneralUtils.callX;
import static org.codehaus.groovy.ast.tools.GeneralUtils.castX;
import static org.codehaus.groovy.ast.tools.GeneralUtils.constX;
import static org.codehaus.groovy.ast.tools.GeneralUtils.returnS;
import static org.codehaus.groovy.ast.tools.GeneralUtils.stmt;
import static org.codehaus.groovy.ast.tools.GeneralUtils.varX;

import groovy.lang.DelegatingMetaClass;
import groovy.lang.MetaClass;
import groovy.lang.Script;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import org.codehaus.groovy.ast.ClassHelper;
import org.codehaus.groovy.ast.ClassNode;
import org.codehaus.groovy.ast.MethodNode;
import org.codehaus.groovy.ast.Parameter;
import org.codehaus.groovy.ast.VariableScope;
import org.codehaus.groovy.ast.expr.ArrayExpression;
import org.codehaus.groovy.ast.expr.Expression;
import org.codehaus.groovy.classgen.asm.BytecodeHelper;
import org.codehaus.groovy.runtime.InvokerHelper;

/**
 * Lets a scope's scripts call each other's methods. A new script gets a real method that forwards
 * to each earlier one, so that overloads, method pointers and static checking work as usual.
 */
public final class Methods {
  private static Methods current;

  /** All that were ever declared, since forwarders refer to them by index. */
  private final List<Declared> declared = new CopyOnWriteArrayList<>();

  private final List<Script> scripts = new CopyOnWriteArrayList<>();
  private final List<Outline> outlines = new ArrayList<>();

  private record Declared(Script script, Method method) {
    String name() {
      return method.getName();
    }

    List<String> types() {
      return Arrays.stream(method.getParameterTypes()).map(Class::getName).toList();
    }
  }

  Methods() {
    current = this;
  }

  static void forget() {
    current = null;
  }

  /** Compiled examples call it. */
  public static Object forward(int index, Object[] arguments) throws Throwable {
    Declared target = current.declared.get(index);
    try {
      return target.method().invoke(target.script(), arguments);
    } catch (InvocationTargetException thrown) {
      throw thrown.getCause();
    }
  }

  /** Call it once the script's own types are resolved. */
  void declareIn(Outline outline) {
    ClassNode script = outline.script();
    for (int index = declared.size() - 1; script != null && index >= 0; index--) {
      Declared earlier = declared.get(index);
      boolean isWanted = outline.mentions(earlier.name()) || earlier.name().endsWith("Missing");
      if (isWanted
          && script.getDeclaredMethods(earlier.name()).stream()
              .noneMatch(own -> hides(own, earlier))) {
        script.addMethod(forwarder(earlier, index));
      }
    }
  }

  /** A method with default values will have more forms, which are not there yet. */
  private static boolean hides(MethodNode own, Declared earlier) {
    return typesOf(own).equals(earlier.types())
        || Arrays.stream(own.getParameters()).anyMatch(Parameter::hasInitialExpression);
  }

  private static List<String> typesOf(MethodNode method) {
    return Arrays.stream(method.getParameters()).map(each -> binaryName(each.getType())).toList();
  }

  private static String binaryName(ClassNode type) {
    return type.isArray()
        ? BytecodeHelper.getTypeDescription(type).replace('/', '.')
        : type.redirect().getName();
  }

  /** The compiler's view of a method, which has its generic types. */
  private static MethodNode nodeOf(Declared method) {
    return ClassHelper.make(method.script().getClass()).getDeclaredMethods(method.name()).stream()
        .filter(node -> typesOf(node).equals(method.types()))
        .findFirst()
        .orElseThrow();
  }

  private static MethodNode forwarder(Declared target, int index) {
    MethodNode method = nodeOf(target);
    Parameter[] parameters =
        Arrays.stream(method.getParameters())
            .map(each -> new Parameter(each.getOriginType(), each.getName()))
            .toArray(Parameter[]::new);
    List<Expression> values =
        Arrays.stream(parameters).<Expression>map(each -> varX(each)).toList();
    Expression array = new ArrayExpression(ClassHelper.OBJECT_TYPE, new ArrayList<>(values));
    Expression call = callX(ClassHelper.make(Methods.class), "forward", args(constX(index), array));
    MethodNode forwarder =
        new MethodNode(
            method.getName(),
            Modifier.PUBLIC | (method.getModifiers() & Modifier.STATIC),
            method.getReturnType(),
            parameters,
            ClassNode.EMPTY_ARRAY,
            method.isVoidMethod() ? stmt(call) : returnS(castX(method.getReturnType(), call)));
    forwarder.setGenericsTypes(method.getGenericsTypes());
    VariableScope variables = new VariableScope();
    Arrays.stream(parameters).forEach(variables::putDeclaredVariable);
    variables.setInStaticContext(forwarder.isStatic());
    forwarder.setVariableScope(variables);
    return forwarder;
  }

  /** Keeps the methods that the author wrote in a script. */
  void keep(Script script, Outline outline) {
    List<String> names = outline.ownMethods().stream().map(MethodNode::getName).toList();
    for (Method method : script.getClass().getDeclaredMethods()) {
      if (names.contains(method.getName())
          && !method.isSynthetic()
          && !method.getName().equals("main")) {
        method.setAccessible(true);
        declared.add(new Declared(script, method));
      }
    }
    for (int index = 0; index < scripts.size(); index++) {
      Script earlier = scripts.get(index);
      if (names.stream().anyMatch(outlines.get(index)::mentions)
          && !(earlier.getMetaClass() instanceof Router)) {
        earlier.setMetaClass(new Router(earlier.getMetaClass(), earlier));
      }
    }
    scripts.add(script);
    outlines.add(outline);
  }

  /** The newest script after this one that has a method for such a call. */
  private Optional<Script> newer(Script script, String name, Object[] arguments) {
    for (int index = declared.size() - 1; index >= 0; index--) {
      Script candidate = declared.get(index).script();
      if (declared.get(index).name().equals(name)
          && scripts.indexOf(candidate) > scripts.indexOf(script)
          && !candidate.getMetaClass().respondsTo(candidate, name, arguments).isEmpty()) {
        return Optional.of(candidate);
      }
    }
    return Optional.empty();
  }

  /** Lets an earlier script call methods that were declared, or declared again, after it. */
  private final class Router extends DelegatingMetaClass {
    private final Script script;

    Router(MetaClass own, Script script) {
      super(own);
      this.script = script;
    }

    @Override
    public Object invokeMethod(Object receiver, String name, Object[] arguments) {
      Optional<Script> target = newer(script, name, arguments);
      return target.isPresent()
          ? InvokerHelper.invokeMethod(target.get(), name, arguments)
          : super.invokeMethod(receiver, name, arguments);
    }
  }
}
