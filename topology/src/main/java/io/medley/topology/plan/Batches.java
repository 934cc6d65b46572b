package io.medley.topology.plan;

import io.medley.solvers.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Gathers entries into lists that each fit a record. Flush it before the transaction can end. */
@Internal
public final class Batches<T> {
  private static final int MOST_BYTES = 128 << 10;
  private static final int BYTES_AROUND_AN_ENTRY = 48;
  private static final int MOST_BYTES_A_CHARACTER = 3;

  private final Consumer<List<T>> send;
  private List<T> entries = new ArrayList<>();
  private int bytes;

  public Batches(Consumer<List<T>> send) {
    this.send = send;
  }

  /** Adds an entry that holds this text and so many more bytes. */
  public void add(T entry, String text, int moreBytes) {
    int size = BYTES_AROUND_AN_ENTRY + MOST_BYTES_A_CHARACTER * text.length() + moreBytes;
    if (bytes + size > MOST_BYTES) {
      flush();
    }
    entries.add(entry);
    bytes += size;
  }

  public void flush() {
    if (!entries.isEmpty()) {
      send.accept(entries);
      entries = new ArrayList<>();
      bytes = 0;
    }
  }
}
