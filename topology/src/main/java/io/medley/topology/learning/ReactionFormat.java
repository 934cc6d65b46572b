package io.medley.topology.learning;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.solvers.personal.ItemHistory;
import io.medley.solvers.personal.Reaction;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * The bytes of a user's reactions to one item. Format 1 is one plain reaction: its kind, value and
 * time. It is written wherever it will do. Format 2 is a count and that many reactions, each with
 * those three, then whether it retracts, its event's id and its event's name.
 */
@SuppressWarnings("EnumOrdinal") // The stored fixture holds the order of the kinds in place.
final class ReactionFormat {
  private static final byte PLAIN = 1;
  private static final byte EVENTS = 2;
  private static final int PLAIN_BYTES = 1 + Double.BYTES + Long.BYTES;
  private static final int EVENT_BYTES = PLAIN_BYTES + 1 + Long.BYTES + Short.BYTES;
  private static final int MOST_BYTES_A_CHARACTER = 3;
  private static final Reaction.Kind[] KINDS = Reaction.Kind.values();

  private ReactionFormat() {}

  /** A store's value. The item's id is in the key. */
  static byte[] write(ItemHistory history) {
    List<Reaction> reactions = history.reactions();
    if (history.isPlain()) {
      return putPlain(ByteBuffer.allocate(1 + PLAIN_BYTES).put(PLAIN), reactions.get(0)).array();
    }
    int letters = reactions.stream().mapToInt(reaction -> name(reaction).length()).sum();
    int most = 1 + Short.BYTES + EVENT_BYTES * reactions.size() + MOST_BYTES_A_CHARACTER * letters;
    ByteBuffer out = ByteBuffer.allocate(most).put(EVENTS).putShort((short) reactions.size());
    for (Reaction reaction : reactions) {
      byte[] name = name(reaction).getBytes(UTF_8);
      putPlain(out, reaction).put((byte) (reaction.retracts() ? 1 : 0)).putLong(reaction.eventId());
      out.putShort((short) name.length).put(name);
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  static ItemHistory read(String item, byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    StoredFormat.requireKnown("reaction", in.get(), EVENTS);
    if (bytes[0] == PLAIN) {
      return ItemHistory.of(new Reaction(item, KINDS[in.get()], in.getDouble(), in.getLong()));
    }
    List<Reaction> reactions = new ArrayList<>();
    for (int left = in.getShort(); left > 0; left--) {
      Reaction.Kind kind = KINDS[in.get()];
      double value = in.getDouble();
      long time = in.getLong();
      boolean retracts = in.get() != 0;
      long eventId = in.getLong();
      byte[] name = new byte[in.getShort()];
      in.get(name);
      String event = name.length == 0 ? null : new String(name, UTF_8);
      reactions.add(new Reaction(item, kind, value, time, event, eventId, retracts));
    }
    return new ItemHistory(reactions);
  }

  /** One reaction as it travels between processors: its stored form, then the item's id. */
  static byte[] writeWithItem(Reaction reaction) {
    byte[] stored = write(ItemHistory.of(reaction));
    byte[] item = reaction.item().getBytes(UTF_8);
    return ByteBuffer.allocate(stored.length + item.length).put(stored).put(item).array();
  }

  static Reaction readWithItem(byte[] bytes) {
    StoredFormat.requireKnown("reaction", bytes[0], EVENTS);
    int start = 1 + PLAIN_BYTES;
    if (bytes[0] == EVENTS) {
      int name = 1 + Short.BYTES + EVENT_BYTES;
      start = name + ByteBuffer.wrap(bytes).getShort(name - Short.BYTES);
    }
    return read(new String(bytes, start, bytes.length - start, UTF_8), bytes).reactions().get(0);
  }

  private static ByteBuffer putPlain(ByteBuffer out, Reaction reaction) {
    out.put((byte) reaction.kind().ordinal());
    return out.putDouble(reaction.value()).putLong(reaction.time());
  }

  private static String name(Reaction reaction) {
    return Objects.requireNonNullElse(reaction.event(), "");
  }
}
