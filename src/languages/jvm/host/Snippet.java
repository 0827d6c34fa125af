package runpress.host;

import java.util.List;

/**
 * An example or one entry of a transcript.
 *
 * @param runs whether to run it and keep its declarations, or only to compile it
 * @param values whether to report the value of each top-level statement
 * @param mustFail whether its author says that it does not compile
 * @param mustThrow whether its author says that it throws
 * @param warns whether to report the compiler's warnings
 * @param file the name under which it was saved, or the empty string
 * @param watchesPrints whether to report which of the things that it prints are values
 * @param options for the compiler, from this example and the earlier ones
 * @param resolved whether the libraries that its code asks for are on the class path already
 * @param later the code of the scope's later examples
 */
public record Snippet(
    int id,
    Source source,
    boolean runs,
    boolean interactive,
    boolean values,
    boolean mustFail,
    boolean mustThrow,
    boolean warns,
    String file,
    List<String> args,
    List<Probe> probes,
    boolean watchesPrints,
    List<String> options,
    boolean resolved,
    String later) {

  /**
   * Where something that looks like a comment starts.
   *
   * @param shows how much of the value to report: "nothing", "safe", or the empty string for all
   * @param throwing whether its statement is said to throw
   * @param catches whether to report that error and go on
   */
  public record Probe(int id, int offset, String shows, boolean throwing, boolean catches) {}

  static Snippet of(Request request) {
    int id = Integer.parseInt(request.text("id"));
    Source source = new Source(id, request.text("code"));
    return new Snippet(
        id,
        source,
        request.flag("runs"),
        request.flag("interactive"),
        request.flag("values"),
        request.flag("mustFail"),
        request.flag("mustThrow"),
        request.flag("warns"),
        request.text("file"),
        request.all("arg"),
        request.all("probe").stream().map(probe -> probe(source, probe.split(":", -1))).toList(),
        request.flag("watchesPrints"),
        request.all("option"),
        request.flag("resolved"),
        request.text("later"));
  }

  private static Probe probe(Source source, String[] parts) {
    int offset = source.offset(Integer.parseInt(parts[1]), Integer.parseInt(parts[2]));
    return new Probe(Integer.parseInt(parts[0]), offset, parts[3], false, false);
  }

  public String code() {
    return source.text();
  }

  /** The name of the class and the source file that hold its code. */
  public String name() {
    return "Example_" + (id + 1);
  }

  /** Whether it is only there to check a saved file with this extension. */
  public boolean checksSaved(String extension) {
    return !runs && file.endsWith(extension);
  }
}
