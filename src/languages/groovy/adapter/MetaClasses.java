package runpress.groovy;

import groovy.lang.GroovySystem;
import groovy.lang.MetaClass;
import groovy.lang.MetaClassImpl;
import groovy.lang.MetaClassRegistry;
import groovy.lang.MetaMethod;
import java.beans.Introspector;
import java.io.IOException;
import java.io.InputStream;
import java.net.URL;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.codehaus.groovy.reflection.CachedClass;
import org.codehaus.groovy.reflection.ClassInfo;
import org.codehaus.groovy.runtime.m12n.ExtensionModuleScanner;
import org.codehaus.groovy.runtime.metaclass.MetaClassRegistryImpl;
import runpress.host.Scope;

/** Groovy's metaclasses belong to the runtime, which outlives the scope that changes them. */
final class MetaClasses {
  private static final MetaClassRegistryImpl REGISTRY =
      (MetaClassRegistryImpl) GroovySystem.getMetaClassRegistry();

  private final Scope scope;
  private final List<Object> settings = settings();
  private int jarsSeen;

  MetaClasses(Scope scope) {
    this.scope = scope;
  }

  private static List<Object> settings() {
    MetaClassRegistry.MetaClassCreationHandle handle = REGISTRY.getMetaClassCreationHandler();
    return List.of(
        handle,
        handle.isDisableCustomMetaClassLookup(),
        List.of(REGISTRY.getMetaClassRegistryChangeEventListeners()),
        REGISTRY.getModuleRegistry().getModules(),
        GroovySystem.isKeepJavaMetaClasses());
  }

  /** Adds the extension methods of new libraries, as Grape does. */
  void loadExtensions() throws IOException {
    if (jarsSeen == scope.libraries().jars().size()) {
      return;
    }
    jarsSeen = scope.libraries().jars().size();
    Map<CachedClass, List<MetaMethod>> methods = new HashMap<>();
    for (String name :
        List.of(
            ExtensionModuleScanner.MODULE_META_INF_FILE,
            ExtensionModuleScanner.LEGACY_MODULE_META_INF_FILE)) {
      for (URL descriptor : Collections.list(scope.libraries().findResources(name))) {
        Properties module = new Properties();
        try (InputStream text = descriptor.openStream()) {
          module.load(text);
        }
        REGISTRY.registerExtensionModuleFromProperties(module, scope.libraries(), methods);
      }
    }
    // Subclasses have their own copies of their parents' methods.
    for (ClassInfo info : methods.isEmpty() ? List.<ClassInfo>of() : known()) {
      methods.forEach(
          (target, added) -> {
            if (target.getTheClass().isAssignableFrom(info.getTheClass())) {
              info.getCachedClass().addNewMopMethods(added);
            }
          });
    }
  }

  private static List<ClassInfo> known() {
    return ClassInfo.getAllClassInfo().stream().filter(info -> info.getTheClass() != null).toList();
  }

  void restore() {
    if (!settings.equals(settings())) {
      scope.taint("a change to Groovy's metaclass registry");
    }
    List<Class<?>> shared = new ArrayList<>();
    boolean changed = false;
    for (ClassInfo info : known()) {
      Class<?> type = info.getTheClass();
      if (type != null && isScopes(type)) {
        REGISTRY.removeMetaClass(type);
        ClassInfo.remove(type);
        Introspector.flushFromCaches(type);
      } else if (type != null && !isPinned(info)) {
        shared.add(type);
        changed |= isChanged(info, type);
      }
    }
    // A metaclass copies what its parents have gained, so one change may be in any of them.
    if (changed) {
      shared.forEach(REGISTRY::removeMetaClass);
    }
  }

  /** Groovy pins the plain metaclass of a few of its classes when it first uses them. */
  private static boolean isPinned(ClassInfo info) {
    MetaClass strong = info.getStrongMetaClass();
    return strong != null && strong.getClass() == MetaClassImpl.class;
  }

  private boolean isChanged(ClassInfo info, Class<?> type) {
    boolean changed = info.getStrongMetaClass() != null;
    // Groovy's own objects, such as the one for null, hold on to their metaclass.
    if (info.hasPerInstanceMetaClasses()
        || changed && type.getClassLoader() == getClass().getClassLoader()) {
      scope.taint("the metaclass of " + type.getName());
    }
    return changed;
  }

  private boolean isScopes(Class<?> type) {
    ClassLoader loader = type.getClassLoader();
    while (loader != null && loader != scope.libraries()) {
      loader = loader.getParent();
    }
    return loader != null;
  }
}
