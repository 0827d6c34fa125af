package runpress.host;

import java.sql.Connection;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Iterator;
import java.util.Properties;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.logging.Logger;

/**
 * Stands for a JDBC driver of a scope's. DriverManager offers a caller only the drivers that the
 * caller's own loader can see, and Groovy's Sql class is loaded above the scope.
 */
record DriverBridge(Driver driver) implements Driver {
  /** Registers the loader's drivers, except those in {@code known}, and adds them there. */
  static void register(ClassLoader loader, Set<Class<?>> known) throws SQLException {
    Iterator<Driver> drivers = ServiceLoader.load(Driver.class, loader).iterator();
    try {
      while (drivers.hasNext()) {
        Driver driver = drivers.next();
        if (known.add(driver.getClass())) {
          DriverManager.registerDriver(new DriverBridge(driver));
        }
      }
    } catch (ServiceConfigurationError | LinkageError broken) {
      // DriverManager passes over these too, and the example that needs one fails by itself.
    }
  }

  @Override
  public Connection connect(String url, Properties info) throws SQLException {
    return driver.connect(url, info);
  }

  @Override
  public boolean acceptsURL(String url) throws SQLException {
    return driver.acceptsURL(url);
  }

  @Override
  public DriverPropertyInfo[] getPropertyInfo(String url, Properties info) throws SQLException {
    return driver.getPropertyInfo(url, info);
  }

  @Override
  public int getMajorVersion() {
    return driver.getMajorVersion();
  }

  @Override
  public int getMinorVersion() {
    return driver.getMinorVersion();
  }

  @Override
  public boolean jdbcCompliant() {
    return driver.jdbcCompliant();
  }

  @Override
  public Logger getParentLogger() throws SQLFeatureNotSupportedException {
    return driver.getParentLogger();
  }
}
