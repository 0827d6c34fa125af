package runpress.host;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Optional;

/** Finds and calls a class's {@code main} method. */
public final class Mains {
  private Mains() {}

  /** The one that every JDK's {@code java} command starts. */
  public static Optional<Method> classic(Class<?> type) {
    return find(type, String[].class)
        .filter(main -> Modifier.isStatic(main.getModifiers()))
        .filter(main -> Modifier.isPublic(main.getModifiers()));
  }

  /** The rule of Java 25 and Groovy 5: it needs no parameter, and not to be static or public. */
  public static Optional<Method> relaxed(Class<?> type) {
    return find(type, String[].class).or(() -> find(type, Object.class)).or(() -> find(type));
  }

  private static Optional<Method> find(Class<?> type, Class<?>... parameters) {
    try {
      Method main = type.getDeclaredMethod("main", parameters);
      return Optional.of(main).filter(found -> !Modifier.isPrivate(found.getModifiers()));
    } catch (NoSuchMethodException absent) {
      return type.getSuperclass() == null
          ? Optional.empty()
          : find(type.getSuperclass(), parameters);
    }
  }

  public static Object call(Class<?> type, Method main, List<String> args)
      throws ReflectiveOperationException {
    Object receiver = null;
    if (!Modifier.isStatic(main.getModifiers())) {
      Constructor<?> constructor = type.getDeclaredConstructor();
      constructor.setAccessible(true);
      receiver = constructor.newInstance();
    }
    main.setAccessible(true);
    return main.getParameterCount() == 0
        ? main.invoke(receiver)
        : main.invoke(receiver, (Object) args.toArray(String[]::new));
  }
}
