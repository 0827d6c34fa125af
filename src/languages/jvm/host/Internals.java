package runpress.host;

import java.io.FileDescriptor;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Optional;

/** Reaches the JDK's state that has no public way to be read or put back. */
final class Internals {
  private Internals() {}

  /** A static field, if this JDK has it. */
  static Optional<Field> field(String className, String name) {
    try {
      // The public methods hide the fields of ClassLoader and System.
      Method declared = Class.class.getDeclaredMethod("getDeclaredFields0", boolean.class);
      declared.setAccessible(true);
      Field[] fields = (Field[]) declared.invoke(Class.forName(className), false);
      return Arrays.stream(fields)
          .filter(field -> field.getName().equals(name) && field.trySetAccessible())
          .findFirst();
    } catch (ReflectiveOperationException absent) {
      return Optional.empty();
    }
  }

  static Object get(Field field) {
    try {
      return field.get(null);
    } catch (IllegalAccessException error) {
      throw new IllegalStateException(error);
    }
  }

  static void set(Field field, Object value) {
    try {
      field.set(null, value);
    } catch (IllegalAccessException error) {
      throw new IllegalStateException(error);
    }
  }

  static FileDescriptor descriptor(int number) {
    try {
      Constructor<FileDescriptor> make = FileDescriptor.class.getDeclaredConstructor(int.class);
      make.setAccessible(true);
      return make.newInstance(number);
    } catch (ReflectiveOperationException error) {
      throw new IllegalStateException(error);
    }
  }

  /** {@code Set.of} and {@code Map.of} iterate in an order that the JDK draws at each start. */
  static void fixCollectionOrder() {
    try {
      overwrite("SALT32L", "putLong", long.class, 0x243F6A88L);
      overwrite("REVERSE", "putBoolean", boolean.class, true);
    } catch (ReflectiveOperationException otherLayout) {
      // The order then varies, as it does for any program on this JDK.
    }
  }

  private static void overwrite(String name, String put, Class<?> type, Object value)
      throws ReflectiveOperationException {
    Field field = Class.forName("java.util.ImmutableCollections").getDeclaredField(name);
    Class<?> access = Class.forName("jdk.internal.misc.Unsafe");
    Object unsafe = access.getMethod("getUnsafe").invoke(null);
    Object base = access.getMethod("staticFieldBase", Field.class).invoke(unsafe, field);
    Object offset = access.getMethod("staticFieldOffset", Field.class).invoke(unsafe, field);
    access.getMethod(put, Object.class, long.class, type).invoke(unsafe, base, offset, value);
  }
}
