package runpress.groovy;

import java.util.List;
import runpress.host.Span;

/**
 * What it takes to join an example with others into a download.
 *
 * @param variables the declarations at its top level
 * @param locals the names of all that it declares in its statements, at any depth
 * @param free the names that its methods use
 * @param main the class whose {@code main} method is run, which is empty for the script's own
 * @param statements whether it does more than declare
 */
public record Notes(
    List<Span> imports,
    List<Declaration> variables,
    List<String> locals,
    List<String> free,
    List<String> methods,
    List<String> classes,
    String main,
    boolean statements,
    boolean packaged) {

  /**
   * A statement that declares variables.
   *
   * @param keywords its modifiers and its type
   * @param type its type, if it has one
   * @param value its initial value, if it has one
   */
  public record Declaration(List<String> names, Span keywords, String type, Span value) {}
}
