package runpress.host;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A scope's saved files in one language. They are compiled together, since they use each other. */
public final class SavedSources {
  private final Scope scope;
  private final String extension;
  private final Compiler compiler;
  private final Map<String, byte[]> published = new HashMap<>();
  private final Map<Integer, List<Fault>> faults = new HashMap<>();
  private List<Integer> seen = List.of();
  private List<File> sound = List.of();

  /** A saved file. Its source belongs to the snippet that saved it. */
  public record File(String name, Source source) {}

  /** Compiles files without running or keeping anything. */
  public interface Compiler {
    Compilation compile(List<File> files) throws Exception;
  }

  public SavedSources(Scope scope, String extension, Compiler compiler) {
    this.scope = scope;
    this.extension = extension;
    this.compiler = compiler;
  }

  static List<File> filesOf(Request request) {
    List<String> ids = request.all("savedId");
    List<String> codes = request.all("savedCode");
    return IntStream.range(0, ids.size())
        .mapToObj(
            index ->
                new File(
                    request.all("savedName").get(index),
                    new Source(Integer.parseInt(ids.get(index)), codes.get(index))))
        .toList();
  }

  /** The files that compile. */
  public List<File> sound() {
    return sound;
  }

  /** Why the saved file of this name does not compile, if it does not. */
  public List<Fault> faultsOf(Snippet check) {
    return scope.saved().stream()
        .filter(file -> file.name().equals(check.file()))
        .flatMap(file -> faults.getOrDefault(file.source().snippet(), List.of()).stream())
        .map(fault -> inCheck(fault, check))
        .toList();
  }

  /** A check follows the snippet that saved its file, and has the same code. */
  private static Fault inCheck(Fault fault, Snippet check) {
    Location at = fault.at();
    return at == null || at.snippet() != check.id() - 1
        ? fault
        : fault.movedTo(new Location(check.id(), at.line(), at.column()));
  }

  /** Compiles the files if any has changed, or a library has come that a broken one may need. */
  public void update() throws Exception {
    List<File> files = scope.saved().stream().filter(f -> f.name().endsWith(extension)).toList();
    List<Integer> state = new ArrayList<>(files.stream().map(f -> f.source().snippet()).toList());
    state.add(scope.libraries().jars().size());
    if (files.isEmpty() || state.equals(seen) && faults.isEmpty()) {
      return;
    }
    seen = state;
    faults.clear();
    sound = files;
    compileWhatCompiles();
  }

  /** A broken file is its own example's problem, and must not keep the others from use. */
  private void compileWhatCompiles() throws Exception {
    List<Fault> firstFaults = null;
    while (!sound.isEmpty()) {
      Compilation compilation = compiler.compile(sound);
      if (!compilation.failed()) {
        publish(compilation);
        return;
      }
      for (File file : sound) {
        List<Fault> own = compilation.faults().stream().filter(f -> concerns(f, file)).toList();
        if (!own.isEmpty()) {
          // In a later round a file only misses one that was dropped, whose errors say why.
          faults.put(file.source().snippet(), firstFaults == null ? own : firstFaults);
        }
      }
      firstFaults = firstFaults == null ? compilation.faults() : firstFaults;
      sound = sound.stream().filter(file -> !faults.containsKey(file.source().snippet())).toList();
    }
  }

  private boolean concerns(Fault fault, File file) {
    int snippet = fault.at() == null ? -1 : fault.at().snippet();
    return snippet == file.source().snippet()
        || sound.stream().noneMatch(other -> other.source().snippet() == snippet);
  }

  /** Classes that did not change keep their identity and their static state, if all did not. */
  private void publish(Compilation compilation) throws Exception {
    Map<String, byte[]> files = new HashMap<>(compilation.files());
    boolean replaces =
        files.keySet().stream()
            .filter(published::containsKey)
            .anyMatch(path -> !Arrays.equals(published.get(path), files.get(path)));
    if (!replaces) {
      files.keySet().removeAll(published.keySet());
    }
    if (!files.isEmpty()) {
      published.putAll(files);
      scope.publishForeign(new Compilation(List.of(), files));
    }
    sound.forEach(file -> scope.origins().add(file.name(), file.source(), 0));
  }
}
