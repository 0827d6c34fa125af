package runpress.host;

/** Holds one scope's declarations, and compiles and runs its snippets. */
public interface Evaluator {
  void perform(Snippet snippet, Report report) throws Exception;

  /** Undoes what the scope did to the toolchain, or calls {@link Scope#taint} if it cannot. */
  default void close() throws Exception {}
}
