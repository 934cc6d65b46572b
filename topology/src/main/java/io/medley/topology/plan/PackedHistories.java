package io.medley.topology.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Interactions;
import io.medley.topology.plan.ToOwner.PackedHistory;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.kafka.streams.KeyValue;

/**
 * Packs stored reactions user by user, which takes a fraction of the memory of separate entries.
 */
@Internal
public final class PackedHistories {
  private static final int MOST_BYTES = 32 << 10;

  private final Batches<PackedHistory> batches;
  private final ByteArrayOutputStream reactions = new ByteArrayOutputStream();
  private String pseudonym = "";

  public PackedHistories(Consumer<List<PackedHistory>> send) {
    batches = new Batches<>(send);
  }

  /** Adds an entry under {@code pseudonym/item}; they come in the order of those keys. */
  public void add(String key, byte[] value) {
    String user = key.substring(0, Interactions.PSEUDONYM_LENGTH);
    if (!user.equals(pseudonym) || reactions.size() > MOST_BYTES) {
      endUser();
      pseudonym = user;
    }
    put(key.substring(user.length()).getBytes(UTF_8));
    put(value);
  }

  public void flush() {
    endUser();
    batches.flush();
  }

  /** The entries of several partitions, in the order of their keys. */
  public static Iterator<KeyValue<String, byte[]>> entries(List<PackedHistory> histories) {
    return histories.stream()
        .sorted(Comparator.comparing(PackedHistory::pseudonym))
        .flatMap(history -> entries(history).stream())
        .iterator();
  }

  private static List<KeyValue<String, byte[]>> entries(PackedHistory history) {
    List<KeyValue<String, byte[]>> entries = new ArrayList<>();
    for (ByteBuffer in = ByteBuffer.wrap(history.reactions()); in.hasRemaining(); ) {
      entries.add(KeyValue.pair(history.pseudonym() + new String(take(in), UTF_8), take(in)));
    }
    return entries;
  }

  private void endUser() {
    if (reactions.size() > 0) {
      batches.add(
          new PackedHistory(pseudonym, reactions.toByteArray()), pseudonym, reactions.size());
      reactions.reset();
    }
  }

  private void put(byte[] bytes) {
    reactions.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
    reactions.writeBytes(bytes);
  }

  private static byte[] take(ByteBuffer in) {
    byte[] bytes = new byte[in.getInt()];
    in.get(bytes);
    return bytes;
  }
}
