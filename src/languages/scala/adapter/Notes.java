package runpress.scala;

import java.util.List;

/**
 * What it takes to join an example with others into a download.
 *
 * @param isFile whether it has a package
 * @param hasStatements whether it does more than declare
 * @param ranks whether it has imports or givens, which have to outrank earlier ones
 * @param names what it declares
 * @param methods the full names of its {@code @main} methods, or of a file's objects with a main
 * @param objects its objects that have a main method; an empty name is the example itself
 * @param code what later examples have of it, if that is not its code as written
 */
public record Notes(
    boolean isFile,
    boolean hasStatements,
    boolean ranks,
    List<String> names,
    List<String> methods,
    List<String> objects,
    String code) {}
