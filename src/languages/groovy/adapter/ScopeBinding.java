package runpress.groovy;

import groovy.lang.Binding;
import java.util.Map;

/** The scope's binding as one script sees it: with the variables of the examples before it. */
public final class ScopeBinding extends Binding {
  private final Map<String, Cell> earlier;

  ScopeBinding(Map<String, Object> shared, Map<String, Cell> earlier) {
    super(shared);
    this.earlier = earlier;
  }

  /** The script has declared its own variable of this name. */
  void hide(String name) {
    earlier.remove(name);
  }

  @Override
  public Object getVariable(String name) {
    Cell cell = earlier.get(name);
    return cell == null ? super.getVariable(name) : cell.get();
  }

  @Override
  public void setVariable(String name, Object value) {
    Cell cell = earlier.get(name);
    if (cell == null) {
      super.setVariable(name, value);
    } else {
      cell.set(value);
    }
  }
}
