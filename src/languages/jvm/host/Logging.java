package runpress.host;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collections;
import java.util.logging.LogManager;
import java.util.logging.Logger;

/** The JDK's loggers belong to the process, and outlive the classes that asked for them. */
final class Logging {
  private Logging() {}

  static void reset() {
    LogManager manager = LogManager.getLogManager();
    for (String name : Collections.list(manager.getLoggerNames())) {
      Logger logger = manager.getLogger(name);
      if (logger != null) {
        logger.setFilter(null);
        logger.setUseParentHandlers(true);
      }
    }
    try {
      manager.readConfiguration();
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }
}
