package runpress.host;

/** One language's toolchain. It lives as long as the process, so it keeps nothing of a scope. */
public interface Adapter {
  /** The loader of the language's own library, for the next scope. */
  ClassLoader runtime() throws Exception;

  /** Called before the scope's article is known, so it is the place for slow preparations. */
  Evaluator open(Scope scope) throws Exception;
}
