package runpress.host;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What an evaluator has to say about a snippet, besides what the snippet printed. */
public final class Report {
  private final List<Fault> faults = new ArrayList<>();
  private final List<String> echo = new ArrayList<>();
  private final List<Need> needs = new ArrayList<>();
  private final Channel channel;
  private Record notes;
  private List<String> declares;

  /** A library that the code asks for. The snippet is sent again once it is there. */
  public record Need(String coordinate, boolean transitive, List<String> exclusions, Location at) {}

  Report(Channel channel) {
    this.channel = channel;
  }

  public void add(Fault fault) {
    faults.add(fault);
  }

  public void addAll(Collection<Fault> more) {
    faults.addAll(more);
  }

  /** Takes back the faults, for another attempt. */
  public void clear() {
    faults.clear();
  }

  public boolean failed() {
    return !faults.isEmpty();
  }

  /** Adds a line to the REPL's answer. */
  public void echo(String line) {
    echo.add(line);
  }

  public void need(Need need) {
    needs.add(need);
  }

  /** Keeps what the compiler learnt for the download. It holds even if the example then exits. */
  public void note(Record newNotes) {
    notes = newNotes;
    channel.send("ending", Map.of("notes", notes));
  }

  /** Says what the snippet declares, or would have: names, code that has them, or "*" for any. */
  public void declares(List<String> names) {
    declares = names;
  }

  String ask(String event, Map<String, Object> fields) {
    return channel.ask(event, fields);
  }

  void notComment(int probe) {
    channel.send("text", Map.of("probe", probe));
  }

  Map<String, Object> fields() {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("faults", faults);
    fields.put("echo", String.join("\n", echo));
    fields.put("needs", needs);
    fields.put("notes", notes);
    fields.put("declares", declares);
    return fields;
  }
}
