package runpress.java;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import jdk.jshell.execution.DirectExecutionControl;
import jdk.jshell.spi.ExecutionControl;
import jdk.jshell.spi.ExecutionControlProvider;
import jdk.jshell.spi.ExecutionEnv;
import runpress.host.Scope;
import runpress.host.Stage;

/** Runs JShell's classes in the scope's loader and on its thread, and keeps the real results. */
final class Execution extends DirectExecutionControl implements ExecutionControlProvider {
  private final Scope scope;
  private final boolean runs;
  private final List<Stage.Ending> endings = new ArrayList<>();

  Execution(Scope scope, boolean runs) {
    this.scope = scope;
    this.runs = runs;
  }

  boolean runs() {
    return runs;
  }

  /** How the code that ran since the last call ended: once for each variable that it declared. */
  List<Stage.Ending> take() {
    List<Stage.Ending> taken = List.copyOf(endings);
    endings.clear();
    return taken;
  }

  @Override
  public String name() {
    return "runpress";
  }

  @Override
  public ExecutionControl generate(ExecutionEnv environment, Map<String, String> parameters) {
    return this;
  }

  @Override
  public void load(ClassBytecodes[] classes) {
    if (runs) {
      scope.define(
          Arrays.stream(classes)
              .collect(Collectors.toMap(ClassBytecodes::name, ClassBytecodes::bytecodes)));
    }
  }

  @Override
  public String invoke(String className, String methodName) {
    if (runs && endings.stream().allMatch(ending -> ending.thrown() == null)) {
      endings.add(
          scope
              .stage()
              .run(
                  () -> {
                    Method method = scope.loader().loadClass(className).getMethod(methodName);
                    method.setAccessible(true);
                    return method.invoke(null);
                  }));
    }
    return "";
  }

  @Override
  public void addToClasspath(String path) {
    // The scope's loader has it already.
  }
}
