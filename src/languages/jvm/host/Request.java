package runpress.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** One line from Runpress. It is encoded as a web form is, which the JDK can read, unlike JSON. */
final class Request {
  private final Map<String, List<String>> fields = new HashMap<>();

  Request(String line) {
    for (String field : line.split("&")) {
      String[] parts = field.split("=", 2);
      fields
          .computeIfAbsent(parts[0], name -> new ArrayList<>())
          .add(URLDecoder.decode(parts[1], UTF_8));
    }
  }

  List<String> all(String name) {
    return fields.getOrDefault(name, List.of());
  }

  /** The empty string if the field is absent. */
  String text(String name) {
    return all(name).isEmpty() ? "" : all(name).get(0);
  }

  boolean flag(String name) {
    return text(name).equals("true");
  }
}
