package runpress.groovy;

import groovy.lang.ReadOnlyPropertyException;
import groovy.lang.Reference;
import groovy.lang.Script;
import org.codehaus.groovy.runtime.typehandling.DefaultTypeTransformation;

/** A variable that an earlier example declared. */
interface Cell {
  Object get();

  void set(Object value);

  /** One that was declared with {@code def} or a type. */
  record Local(String name, Reference<Object> reference, Class<?> type, boolean isFinal)
      implements Cell {
    @Override
    public Object get() {
      return reference.get();
    }

    @Override
    public void set(Object value) {
      if (isFinal) {
        throw new ReadOnlyPropertyException(name, Script.class);
      }
      reference.set(DefaultTypeTransformation.castToType(value, type));
    }
  }

  /** One that was declared with {@code @Field}. */
  record Field(Script script, String name) implements Cell {
    @Override
    public Object get() {
      return script.getMetaClass().getProperty(script, name);
    }

    @Override
    public void set(Object value) {
      script.getMetaClass().setProperty(script, name, value);
    }
  }
}
