package runpress.java;

import java.io.IOException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import runpress.host.Compilation;
import runpress.host.Edits;
import runpress.host.Fault;
import runpress.host.Javac;
import runpress.host.Mains;
import runpress.host.Probes;
import runpress.host.Report;
import runpress.host.Scope;
import runpress.host.Snippet;
import runpress.host.Source;

/** An example that is a whole source file. It gets javac's rules and its classes' real names. */
final class Program {
  private static final Pattern MISSING = Pattern.compile("symbol: +(?:method|variable) (\\w+)");

  private final Scope scope;
  private final Snippet snippet;
  private final Syntax syntax;
  private final Declarations declarations;
  private final Collection<Declarations.Type> earlier;

  Program(Scope scope, Snippet snippet, Syntax syntax, Declarations declarations) {
    this.scope = scope;
    this.snippet = snippet;
    this.syntax = syntax;
    this.declarations = declarations;
    earlier = syntax.hasPackage() ? List.of() : declarations.usedBy(syntax);
  }

  /** Returns false if it is sound as far as javac can tell, but has to run among loose code. */
  boolean perform(Set<String> looseNames, Report report) throws IOException {
    ProbeWriter probes = new ProbeWriter(snippet, List.of(syntax), false, report);
    Compilation compilation = compile(probes);
    while (compilation.failed() && probes.relent(compilation.faults())) {
      compilation = compile(probes);
    }
    List<Fault> own =
        compilation.faults().stream().filter(fault -> isOwn(fault, looseNames)).toList();
    if (own.isEmpty() && (compilation.failed() || sharesState())) {
      return false;
    }
    report.addAll(own);
    if (own.isEmpty() && snippet.runs()) {
      run(compilation, report);
    }
    return true;
  }

  private String fileName() {
    Stream<String> open =
        syntax.types().stream()
            .filter(type -> type.getModifiers().getFlags().contains(Modifier.PUBLIC))
            .map(type -> type.getSimpleName().toString());
    return Stream.concat(open, syntax.main().stream().map(main -> main.classes().get(0)))
            .findFirst()
            .orElse(snippet.name())
        + ".java";
  }

  private String imports() {
    return syntax.hasPackage() ? "" : declarations.importsFor(syntax);
  }

  private Compilation compile(ProbeWriter probes) {
    Edits code = probes.write(snippet.source().whole());
    code.enclose(imports(), "");
    List<Javac.Unit> units = new ArrayList<>(List.of(new Javac.Unit(fileName(), code, false)));
    for (Declarations.Type type : earlier) {
      Edits text = new Edits(type.syntax().source(), type.span()).enclose(type.imports(), "");
      units.add(new Javac.Unit(type.name() + ".java", text, false));
    }
    return Javac.compile(units, scope.classPath(List.of(Scope.jarOf(Probes.class))));
  }

  /** Loose methods and variables, and classes that use them, exist only in JShell. */
  private boolean isOwn(Fault fault, Set<String> looseNames) {
    if (syntax.hasPackage() || fault.at() == null) {
      return true;
    }
    Matcher missing = MISSING.matcher(fault.message());
    return fault.at().snippet() == snippet.id()
        && !(missing.find() && looseNames.contains(missing.group(1)));
  }

  /** Classes are loaded anew for each program, which shows only if they keep something. */
  private boolean sharesState() {
    boolean isUsedLater =
        syntax.types().stream()
            .map(type -> type.getSimpleName().toString())
            .anyMatch(this::isUsedLater);
    return !syntax.hasPackage()
        && (syntax.hasStaticState() && isUsedLater
            || earlier.stream().anyMatch(type -> type.syntax().hasStaticState())
            || earlier.stream().anyMatch(type -> hasValueComments(type.syntax())));
  }

  private static boolean hasValueComments(Syntax other) {
    return other.source().text(other.span()).contains("=>");
  }

  /** A wrong guess costs no more than the plain names of the classes. */
  private boolean isUsedLater(String name) {
    String word = "\\b" + Pattern.quote(name) + "\\b";
    Matcher first =
        Pattern.compile("((?:class|interface|enum|record)\\s+)?" + word).matcher(snippet.later());
    return first.find() && first.group(1) == null;
  }

  private void run(Compilation compilation, Report report) throws IOException {
    if (syntax.hasPackage()) {
      scope.publishForeign(compilation);
    }
    for (Declarations.Type type : earlier) {
      Source source = type.syntax().source();
      scope.origins().add(type.name() + ".java", source, 1 - source.line(type.span().start()));
    }
    scope.origins().add(fileName(), snippet.source(), 0);
    Optional<String> name =
        syntax.main().map(main -> syntax.packagePrefix() + String.join("$", main.classes()));
    report.note(notes(name.orElse(null)));
    if (name.isPresent()) {
      ClassLoader loader =
          syntax.hasPackage() ? scope.loader() : scope.aside(compilation.classes());
      start(loader, name.get(), report);
    }
  }

  private Notes notes(String main) {
    List<Notes.File> classes = new ArrayList<>();
    for (Declarations.Type type : earlier) {
      String text = type.imports().replace(";", ";\n") + type.syntax().source().text(type.span());
      classes.add(new Notes.File(type.name() + ".java", text + "\n"));
    }
    return new Notes(
        syntax.packagePrefix().replace('.', '/') + fileName(), imports(), main, classes, null);
  }

  private void start(ClassLoader loader, String name, Report report) {
    Class<?> type;
    try {
      type = loader.loadClass(name);
    } catch (ClassNotFoundException error) {
      throw new IllegalStateException(error);
    }
    Optional<Method> main =
        Runtime.version().feature() >= 25 ? Mains.relaxed(type) : Mains.classic(type);
    if (main.isEmpty()) {
      report.add(
          Fault.compile(
                  "`java` would not start this main method",
                  snippet.source(),
                  syntax.main().get().span())
              .hinting(
                  "Declare it as `public static void main(String[] args)`. Other forms need JDK 25."));
      return;
    }
    Throwable thrown =
        scope
            .stage()
            .run(
                () -> {
                  Thread.currentThread().setContextClassLoader(loader);
                  return Mains.call(type, main.get(), snippet.args());
                })
            .thrown();
    if (thrown != null) {
      report.add(scope.faultOf(thrown));
    }
  }
}
