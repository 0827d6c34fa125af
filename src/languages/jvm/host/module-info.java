/**
 * The process in which JVM examples run. It is a named module so that the JDK's internals can be
 * opened to it alone: an example meets the same access rules as it would anywhere else.
 */
module runpress.host {
  requires java.logging;
  requires java.management;
  requires java.sql;
  requires jdk.management;
  requires transitive java.compiler;

  exports runpress.host;

  uses java.sql.Driver;
}
