package runpress.clojure;

/**
 * What it takes to join an example that threw with others into a download.
 *
 * @param failedAt the offset of the form that threw
 */
public record Notes(int failedAt) {}
