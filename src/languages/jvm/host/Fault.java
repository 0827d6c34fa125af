package runpress.host;

/** What went wrong. All but the phase and the message may be null. */
public record Fault(
    String phase,
    String name,
    String message,
    Location at,
    Integer length,
    String hint,
    String shown) {

  public static Fault compile(String message, Location at) {
    return new Fault("compile", null, message.strip(), at, null, null, null);
  }

  /** A compile error that covers a span, as far as the end of its first line. */
  public static Fault compile(String message, Source source, Span span) {
    Location at = source.at(span.start());
    int room = source.lineText(at.line()).length() - at.column() + 1;
    int length = Math.max(1, Math.min(span.end() - span.start(), room));
    return new Fault("compile", null, message.strip(), at, length, null, null);
  }

  static Fault thrown(String name, String message, Location at, String shown) {
    return new Fault("runtime", name, message, at, null, null, shown);
  }

  /** It has the phase that no marker can expect, since it says nothing about the example. */
  static Fault ofCrash(Throwable error) {
    String hint = "Split or simplify the example, or choose another version of the language.";
    return new Fault("dependency", null, "the compiler crashed: " + error, null, null, hint, null);
  }

  public Fault named(String newName) {
    return new Fault(phase, newName, message, at, length, hint, shown);
  }

  public Fault movedTo(Location place) {
    return new Fault(phase, name, message, place, length, hint, shown);
  }

  public Fault saying(String newMessage) {
    return new Fault(phase, name, newMessage, at, length, hint, shown);
  }

  public Fault hinting(String newHint) {
    return new Fault(phase, name, message, at, length, newHint, shown);
  }

  /** With the text that the language's REPL prints for it. */
  public Fault shownAs(String text) {
    return new Fault(phase, name, message, at, length, hint, text);
  }
}
