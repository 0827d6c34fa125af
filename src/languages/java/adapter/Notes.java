package runpress.java;

import java.util.List;

/**
 * What it takes to make an example's download. What does not apply is null.
 *
 * @param file its path, if it is a whole file for javac
 * @param imports the earlier imports that such a file was given
 * @param main the class whose {@code main} is run
 * @param classes the earlier classes that such a file uses
 * @param script for loose code, what jshell has to read, if that is not the code itself
 */
public record Notes(String file, String imports, String main, List<File> classes, String script) {
  /** A source file. */
  public record File(String name, String text) {}
}
