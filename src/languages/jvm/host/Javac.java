package runpress.host;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import javax.tools.Diagnostic;
import javax.tools.DiagnosticCollector;
import javax.tools.FileObject;
import javax.tools.ForwardingJavaFileManager;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileManager;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** Compiles Java source files in memory. */
public final class Javac {
  public static final JavaCompiler COMPILER = ToolProvider.getSystemJavaCompiler();

  private static final Pattern JDK_CLASS = Pattern.compile("\\bjava\\.(?:[a-z]+\\.)+([A-Z]\\w*)");

  private Javac() {}

  /** A source file. */
  public static final class Unit extends SimpleJavaFileObject {
    private final Edits code;
    private final boolean isSaved;

    public Unit(String name, Edits code, boolean isSaved) {
      super(Path.of("/", name).toUri(), Kind.SOURCE);
      this.code = code;
      this.isSaved = isSaved;
    }

    /** An example may have any public classes, as a file that is given to {@code java} may. */
    @Override
    public boolean isNameCompatible(String simpleName, Kind kind) {
      return isSaved ? super.isNameCompatible(simpleName, kind) : !simpleName.endsWith("-info");
    }

    @Override
    public CharSequence getCharContent(boolean ignoreEncodingErrors) {
      return code.text();
    }
  }

  public static Compilation compile(List<Unit> units, String classPath) {
    DiagnosticCollector<JavaFileObject> diagnostics = new DiagnosticCollector<>();
    List<String> options = List.of("-proc:none", "-implicit:none", "-classpath", classPath);
    try (Output output = new Output(COMPILER.getStandardFileManager(null, Locale.ROOT, null))) {
      Writer log = Writer.nullWriter();
      boolean sound = COMPILER.getTask(log, output, diagnostics, options, null, units).call();
      List<Fault> faults = faultsOf(diagnostics);
      if (!sound && faults.isEmpty()) {
        throw new IllegalStateException("javac failed without an error");
      }
      return sound ? new Compilation(faults, output.files) : Compilation.failure(faults);
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  private static List<Fault> faultsOf(DiagnosticCollector<JavaFileObject> diagnostics) {
    List<Fault> faults = new ArrayList<>();
    for (Diagnostic<? extends JavaFileObject> error : diagnostics.getDiagnostics()) {
      if (error.getKind() != Diagnostic.Kind.ERROR) {
        continue;
      }
      String message = withShortNames(error.getMessage(Locale.ROOT));
      if (error.getSource() instanceof Unit unit) {
        Span span =
            spanOf(
                unit.code, error.getStartPosition(), error.getPosition(), error.getEndPosition());
        faults.add(Fault.compile(message, unit.code.source(), span));
      } else {
        faults.add(Fault.compile(message, null));
      }
    }
    return faults;
  }

  /** The javac command writes {@code String} where its API writes {@code java.lang.String}. */
  public static String withShortNames(String message) {
    List<String> names = JDK_CLASS.matcher(message).results().map(MatchResult::group).toList();
    long distinct = names.stream().map(name -> name.replaceFirst(".*\\.", "")).distinct().count();
    boolean wouldConfuse = distinct < names.stream().distinct().count();
    return wouldConfuse ? message : JDK_CLASS.matcher(message).replaceAll("$1");
  }

  /** All that is at fault if that is on one line, and else from javac's caret onwards. */
  public static Span spanOf(Edits code, long start, long caret, long end) {
    Span whole = code.original(start < 0 ? caret : start, end);
    Source source = code.source();
    boolean oneLine = source.line(whole.start()) == source.line(whole.end());
    return oneLine || caret < 0 ? whole : code.original(caret, end);
  }

  private static final class Output extends ForwardingJavaFileManager<JavaFileManager> {
    final Map<String, byte[]> files = new TreeMap<>();

    Output(JavaFileManager standard) {
      super(standard);
    }

    @Override
    public JavaFileObject getJavaFileForOutput(
        Location location, String className, JavaFileObject.Kind kind, FileObject sibling) {
      return new SimpleJavaFileObject(URI.create("memory:///class"), kind) {
        @Override
        public OutputStream openOutputStream() {
          return new ByteArrayOutputStream() {
            @Override
            public void close() {
              files.put(Compilation.pathOf(className), toByteArray());
            }
          };
        }
      };
    }
  }
}
