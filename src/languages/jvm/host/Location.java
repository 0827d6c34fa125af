package runpress.host;

/** A place in a snippet. */
public record Location(int snippet, int line, int column) {}
