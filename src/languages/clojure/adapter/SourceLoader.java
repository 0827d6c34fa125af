package runpress.clojure;

import java.io.UncheckedIOException;
import java.net.MalformedURLException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import runpress.host.Scope;

/** Lets {@code require} find a namespace that was saved under src/, or lies beside the article. */
final class SourceLoader extends ClassLoader {
  private final Scope scope;

  SourceLoader(Scope scope) {
    super(scope.loader());
    this.scope = scope;
  }

  @Override
  protected URL findResource(String name) {
    if (!name.matches(".*\\.cljc?")
        || name.startsWith("clojure/")
        || name.startsWith("data_readers.")) {
      return null;
    }
    Optional<Path> file =
        Optional.of(Path.of("src", name))
            .filter(Files::isRegularFile)
            .or(() -> scope.besideArticle(name));
    try {
      return file.isPresent() ? file.get().toUri().toURL() : null;
    } catch (MalformedURLException error) {
      throw new UncheckedIOException(error);
    }
  }
}
