package runpress.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.File;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;

/**
 * The standard streams and the conversation with Runpress. Requests come on descriptor 3, or on
 * Windows on standard input. Messages go out between what examples print, behind a mark, so that
 * their order is certain.
 */
final class Channel {
  private final String mark = System.getenv("RUNPRESS_MARK");
  private final BufferedReader requests;
  private final Output out = new Output("/dev/stdout", FileDescriptor.out);
  private final Output err = new Output("/dev/stderr", FileDescriptor.err);
  private final Input in = new Input();

  /** Reads the requests from a file instead, if one is given. */
  Channel(String file) throws IOException {
    FileDescriptor given =
        System.getenv("RUNPRESS_REQUESTS") == null ? Internals.descriptor(3) : FileDescriptor.in;
    FileInputStream input = file == null ? new FileInputStream(given) : new FileInputStream(file);
    requests = new BufferedReader(new InputStreamReader(input, UTF_8));
  }

  /** Null once Runpress has gone. */
  Request next() throws IOException {
    String line = requests.readLine();
    return line == null ? null : new Request(line);
  }

  void installStreams() {
    System.setOut(new Printer(out));
    System.setErr(new Printer(err));
    System.setIn(in);
  }

  void setInput(String text) {
    in.reset(text);
  }

  void send(String event, Map<String, Object> fields) {
    Map<String, Object> message = new HashMap<>(fields);
    message.put("event", event);
    out.line(mark + Json.of(message));
    if (event.equals("probe") || event.equals("value")) {
      err.line(mark + event + " " + fields.get("probe"));
    }
    // Runtime.halt leaves no time for a last word. A host that cannot report never ends with 0.
    if (event.equals("running")) {
      send("ending", Map.of());
    }
  }

  /** Sends a message that Runpress answers with one line. */
  String ask(String event, Map<String, Object> fields) {
    send(event, fields);
    try {
      return requests.readLine();
    } catch (IOException error) {
      throw new UncheckedIOException(error);
    }
  }

  void done(Map<String, Object> fields) {
    send("done", fields);
    err.line(mark);
  }

  /** Writes through at once, so that nothing is lost when the process is stopped. */
  private static final class Output extends OutputStream {
    private OutputStream target;

    Output(String path, FileDescriptor descriptor) {
      try {
        // A descriptor of its own survives an example that closes the shared one.
        // On Windows the path would be that of an ordinary file.
        boolean isUnix = File.separatorChar == '/';
        target = isUnix ? new FileOutputStream(path, true) : new FileOutputStream(descriptor);
      } catch (IOException notReopened) {
        target = new FileOutputStream(descriptor);
      }
    }

    @Override
    public void write(int octet) throws IOException {
      write(new byte[] {(byte) octet});
    }

    @Override
    public synchronized void write(byte[] bytes, int offset, int length) throws IOException {
      target.write(bytes, offset, length);
    }

    void line(String text) {
      try {
        write((text + "\n").getBytes(UTF_8));
      } catch (IOException error) {
        throw new UncheckedIOException(error);
      }
    }
  }

  /** Stays open for the scope's later examples when one closes a writer around it. */
  private static final class Printer extends PrintStream {
    Printer(OutputStream target) {
      super(target, true, UTF_8);
    }

    @Override
    public void close() {
      flush();
    }

    @Override
    public void println(Object value) {
      super.println(Probes.printing(value));
    }

    @Override
    public void println(int value) {
      println((Object) value);
    }

    @Override
    public void println(long value) {
      println((Object) value);
    }

    @Override
    public void println(double value) {
      println((Object) value);
    }
  }

  /** One stream for the whole scope, since a scanner made by one example may serve the next. */
  private static final class Input extends FilterInputStream {
    Input() {
      super(nullInputStream());
    }

    void reset(String text) {
      in = new ByteArrayInputStream(text.getBytes(UTF_8));
    }
  }
}
