package runpress.scala;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import runpress.host.Mains;
import runpress.scala.ScalaCompiler.Member;

/** The entry points that an example declares and does not call itself. */
final class Programs {
  private final List<Program> found = new ArrayList<>();
  private final Example example;

  /** An object with a {@code main} method, or a class with a static one, as {@code @main} makes. */
  record Program(String name, Class<?> type, Method main, boolean isObject) {}

  Programs(Example example) {
    this.example = example;
  }

  void addClasses(ClassLoader loader, Collection<String> names) throws ClassNotFoundException {
    for (String name : names) {
      if (!name.contains("$") && !example.uses(name)) {
        Class<?> type = loader.loadClass(name);
        Mains.classic(type).ifPresent(main -> found.add(new Program(name, type, main, false)));
      }
    }
  }

  void addObjects(Holder holder) throws ClassNotFoundException {
    if (holder.members().stream().anyMatch(member -> member.name().equals("main"))
        && found.isEmpty()) {
      addObject("", holder.type());
    }
    for (Member member : holder.members()) {
      if (member.getter().isEmpty() && !member.className().isEmpty()) {
        addObject(member.name(), holder.type().getClassLoader().loadClass(member.className()));
      }
    }
  }

  private void addObject(String name, Class<?> type) {
    Optional<Method> main =
        List.of(type.getMethods()).stream()
            .filter(method -> method.getName().equals("main"))
            .filter(method -> List.of(method.getParameterTypes()).equals(List.of(String[].class)))
            .findFirst();
    if (main.isPresent() && !example.uses("main")) {
      found.add(new Program(name, type, main.get(), true));
    }
  }

  List<Program> all() {
    return found;
  }

  void run(List<String> args) throws ReflectiveOperationException {
    for (Program program : found) {
      Object receiver = program.isObject() ? Holder.instanceOf(program.type()) : null;
      program.main().invoke(receiver, (Object) args.toArray(String[]::new));
    }
  }
}
