package runpress.host;

/** The offsets of a piece of code. The end is past its last character. */
public record Span(int start, int end) {
  public boolean contains(int offset) {
    return start <= offset && offset < end;
  }

  public boolean covers(Span other) {
    return start <= other.start && other.end <= end;
  }

  public Span shift(int distance) {
    return new Span(start + distance, end + distance);
  }
}
