package runpress.groovy;

import groovy.lang.GroovyClassLoader;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.codehaus.groovy.ast.ModuleNode;
import org.codehaus.groovy.control.CompilationFailedException;
import org.codehaus.groovy.control.CompilationUnit;
import org.codehaus.groovy.control.CompilerConfiguration;
import org.codehaus.groovy.control.Phases;
import org.codehaus.groovy.control.messages.ExceptionMessage;
import org.codehaus.groovy.control.messages.Message;
import org.codehaus.groovy.control.messages.SimpleMessage;
import org.codehaus.groovy.control.messages.SyntaxErrorMessage;
import org.codehaus.groovy.syntax.SyntaxException;
import org.codehaus.groovy.tools.GroovyClass;
import runpress.host.Compilation;
import runpress.host.Fault;
import runpress.host.Scope;
import runpress.host.Source;
import runpress.host.Span;

/** One run of Groovy's compiler, a phase at a time. */
final class Build {
  private final Scope scope;
  private final CompilationUnit unit;
  private final Map<String, Source> sources = new HashMap<>();

  Build(Scope scope) {
    this.scope = scope;
    CompilerConfiguration config = new CompilerConfiguration();
    config.setSourceEncoding("UTF-8");
    // Runpress fetches libraries itself, outside the confinement.
    config.setDisabledGlobalASTTransformations(Set.of("groovy.grape.GrabAnnotationTransformation"));
    // Earlier examples' classes have no files to read.
    config.getOptimizationOptions().put("asmResolving", false);
    GroovyClassLoader loader = new GroovyClassLoader(scope.loader(), config, false);
    loader.setResourceLoader(this::findSource);
    unit = new CompilationUnit(config, null, loader);
  }

  /** A class that is not compiled yet may have a source file, as it may on a class path. */
  private URL findSource(String className) throws MalformedURLException {
    if (className.matches("(java|javax|groovy)\\..*|.*\\$.*") || scope.declares(className)) {
      return null;
    }
    String name = className.replace('.', '/') + ".groovy";
    Optional<Path> file =
        Optional.of(Path.of(name))
            .filter(written -> written.toFile().isFile())
            .or(() -> scope.besideArticle(name));
    return file.isPresent() ? file.get().toUri().toURL() : null;
  }

  void add(String name, Source source) {
    sources.put(name, source);
    unit.addSource(name, source.text());
  }

  /** The tree of the only source. */
  ModuleNode parse() {
    advance(Phases.CONVERSION);
    return unit.iterator().next().getAST();
  }

  void advance(int phase) {
    unit.compile(phase);
  }

  Compilation finish() {
    try {
      advance(Phases.CLASS_GENERATION);
    } catch (CompilationFailedException failure) {
      return Compilation.failure(faults());
    } catch (RuntimeException failure) {
      // Groovy reports a few of an author's mistakes, such as a method that is too large, so.
      return Compilation.failure(
          List.of(Fault.compile(String.valueOf(failure.getMessage()), null)));
    }
    Map<String, byte[]> files = new TreeMap<>();
    for (GroovyClass compiled : unit.getClasses()) {
      files.put(Compilation.pathOf(compiled.getName()), compiled.getBytes());
    }
    return new Compilation(List.of(), files);
  }

  List<Fault> faults() {
    List<? extends Message> errors = unit.getErrorCollector().getErrors();
    if (errors == null || errors.isEmpty()) {
      return List.of(Fault.compile("Groovy's compiler failed without a message", null));
    }
    return errors.stream()
        .map(this::faultOf)
        .distinct()
        .map(fault -> fault.shownAs("MultipleCompilationErrorsException: " + fault.message()))
        .toList();
  }

  private Fault faultOf(Message message) {
    if (message instanceof SyntaxErrorMessage syntax) {
      SyntaxException error = syntax.getCause();
      Source source = sources.get(error.getSourceLocator());
      if (source == null || error.getStartLine() < 1) {
        String file = source == null ? error.getSourceLocator() + ": " : "";
        return Fault.compile(file + error.getOriginalMessage(), null);
      }
      int start = Outline.offset(source, error.getStartLine(), error.getStartColumn());
      int end = Outline.offset(source, error.getEndLine(), error.getEndColumn());
      return Fault.compile(error.getOriginalMessage(), source, new Span(start, end));
    }
    if (message instanceof ExceptionMessage exception) {
      return Fault.compile(exception.getCause().toString(), null);
    }
    return Fault.compile(message instanceof SimpleMessage simple ? simple.getMessage() : "", null);
  }
}
