package runpress.scala;

import java.lang.reflect.Constructor;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import runpress.scala.ScalaCompiler.Member;

/** The loaded object whose body is an example. */
record Holder(Class<?> type, List<Member> members) {
  void run() throws ReflectiveOperationException {
    type.getMethod(Initializer.BODY).invoke(null);
  }

  static Object instanceOf(Class<?> module) throws ReflectiveOperationException {
    return module.getField("MODULE$").get(null);
  }

  Object valueOf(Member member) throws ReflectiveOperationException {
    Object value = type.getMethod(member.getter()).invoke(instanceOf(type));
    if (member.className().isEmpty()) {
      return value;
    }
    Constructor<?> box =
        type.getClassLoader().loadClass(member.className()).getDeclaredConstructors()[0];
    box.setAccessible(true);
    return box.newInstance(value);
  }

  /**
   * The values that an exception kept from being set. They would be null or 0 to later examples.
   */
  Set<String> unreached() {
    return members.stream().filter(this::isUnreached).map(Member::name).collect(Collectors.toSet());
  }

  private boolean isUnreached(Member member) {
    try {
      return !type.getField(Initializer.REACHED + member.getter()).getBoolean(null);
    } catch (ReflectiveOperationException hasNoField) {
      return false;
    }
  }
}
