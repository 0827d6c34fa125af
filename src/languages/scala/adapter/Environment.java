package runpress.scala;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import runpress.scala.ScalaCompiler.Member;

/**
 * What a scope has declared, as the code to put around its next example. Each example is the body
 * of an object, which later ones import. An import shadows only those of enclosing objects, so the
 * imports are spread over as many nested objects as shadowing needs.
 */
final class Environment {
  private static final String INNER = "In_";

  /** The name of such an object in a message: {@code Example_1}, {@code In_$} or {@code In_²}. */
  private static final String HOLDER = "\\b(?:Example_\\d+|In_)(?!\\w)\\$?[⁰¹²³⁴⁵⁶⁷⁸⁹]*";

  /** Each level has either an author's imports or holders of examples. The last has holders. */
  private final List<Level> levels = new ArrayList<>(List.of(new Level(List.of())));

  private record Level(List<String> imports, List<Holder> holders) {
    Level(List<String> imports) {
      this(imports, new ArrayList<>());
    }
  }

  /** An object whose members are imported, except the hidden ones. */
  private record Holder(String path, List<Member> members, Set<String> hidden) {
    Stream<Member> visible() {
      return members.stream().filter(member -> !hidden.contains(member.name()));
    }
  }

  /** The code around an example, and the names of the objects that lead to it. */
  record Frame(String before, String after, List<String> path) {}

  Environment() {
    Member args = new Member("args", false, false, 0, "", "", "");
    add(List.of("_root_.runpress.scala.Script"), List.of(args), Set.of(), List.of());
  }

  /** Takes the objects around examples out of a type or a message. */
  static String withoutHolders(String text) {
    // Scala 3 numbers the symbols that share a name, and lists them below the message:
    // "where:    In_  is a object in object Example_1".
    return text.replaceAll("(?m)(?:(?<=^where:)|\\n) +" + HOLDER + " +is an? .*", "")
        .replaceAll("\\s+where:$", "")
        .replaceAll("(?m)^where:\\n {6}", "where:")
        .replaceAll(HOLDER + "(?:\\.this)?\\.(?!type\\b)(?=\\S)| in object " + HOLDER, "")
        .replaceAll("(?:(?:object|class) )?" + HOLDER + "(?:\\.type)?", "this example");
  }

  Frame frameFor(String name, boolean isScala2) {
    StringBuilder before = new StringBuilder("object " + name + " { ");
    List<String> named = new ArrayList<>();
    for (Level level : levels) {
      named.addAll(level.imports());
      level.imports().forEach(text -> before.append(text).append("; "));
      level.holders().forEach(holder -> before.append(importOf(holder, named, isScala2)));
      before.append("object " + INNER + " { ");
    }
    List<String> path = new ArrayList<>(List.of(name));
    path.addAll(Collections.nCopies(levels.size(), INNER));
    return new Frame(before + "\n", "\n" + "}".repeat(path.size()), path);
  }

  /** A wildcard cannot shadow an import by name, so such a name is imported by name too. */
  private static String importOf(Holder holder, List<String> outerImports, boolean isScala2) {
    Stream<String> hidden =
        holder.hidden().stream().map(name -> "`" + name + (isScala2 ? "` => _" : "` as _"));
    Stream<String> named =
        holder
            .visible()
            .map(Member::name)
            .distinct()
            .filter(
                name ->
                    outerImports.stream()
                        .anyMatch(text -> List.of(text.split("[\\s.,{}`]+")).contains(name)))
            .map(name -> "`" + name + "`");
    return Stream.of(hidden, named, Stream.of(isScala2 ? "_" : "given, *"))
        .flatMap(selectors -> selectors)
        .collect(Collectors.joining(", ", "import " + holder.path() + ".{", "}; "));
  }

  /** Adds an example, without the members that it never got to initialise. */
  void add(List<String> path, List<Member> members, Set<String> unreached, List<String> imports) {
    Holder holder = new Holder(String.join(".", path), members, new LinkedHashSet<>(unreached));
    place(holder);
    if (!newestImports().containsAll(imports)) {
      // The imports may name the example's own members, and those may in turn shadow the imports.
      levels.add(new Level(imports));
      levels.add(new Level(List.of()));
      place(new Holder(holder.path(), members, new LinkedHashSet<>(unreached)));
    }
  }

  private List<String> newestImports() {
    return levels.stream()
        .map(Level::imports)
        .filter(each -> !each.isEmpty())
        .reduce(List.of(), (older, newer) -> newer);
  }

  private void place(Holder holder) {
    if (holder.visible().findAny().isEmpty()) {
      return;
    }
    List<Holder> neighbours = levels.get(levels.size() - 1).holders();
    if (neighbours.stream().anyMatch(older -> needsNesting(older, holder))) {
      levels.add(new Level(List.of(), new ArrayList<>(List.of(holder))));
      return;
    }
    for (Holder older : neighbours) {
      holder
          .visible()
          .map(Member::name)
          .filter(name -> older.visible().anyMatch(member -> member.name().equals(name)))
          .forEach(older.hidden()::add);
    }
    neighbours.removeIf(older -> older.visible().findAny().isEmpty());
    neighbours.add(holder);
  }

  /** Hiding a name hides both its type and its value, and does not rank two givens. */
  private static boolean needsNesting(Holder older, Holder newer) {
    return older
        .visible()
        .anyMatch(
            old -> {
              List<Member> same =
                  newer.visible().filter(member -> member.name().equals(old.name())).toList();
              return same.isEmpty()
                  ? old.isImplicit() && newer.visible().anyMatch(Member::isImplicit)
                  : same.stream().noneMatch(member -> member.isType() == old.isType());
            });
  }
}
