package io.medley.topology.learning;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;

/**
 * The bytes of a user's reactions to one item. Format 1 is one plain reaction: its kind, value and
 * time. Format 2 is a count and that many reactions, each with those three, then its flags, its
 * event's id and its event's name. Format 3 has a flag for a redated reaction, and ends with the
 * item's turn and, for each name, the ids of its folded events. The lowest format that will do is
 * written.
 */
@SuppressWarnings("EnumOrdinal") // The stored fixture holds the order of the kinds in place.
final class ReactionFormat {
  private static final byte PLAIN = 1;
  private static final byte EVENTS = 2;
  private static final byte ARRIVALS = 3;
  private static final int RETRACTS = 1;
  private static final int REDATED = 2;
  private static final long DAY_MILLIS = 86_400_000;
  private static final int PLAIN_BYTES = 1 + Double.BYTES + Long.BYTES;
  private static final int EVENT_BYTES = PLAIN_BYTES + 1 + Long.BYTES + Short.BYTES;
  private static final int TAIL_BYTES = Integer.BYTES + 1;
  private static final int MOST_BYTES_A_CHARACTER = 3;
  private static final Reaction.Kind[] KINDS = Reaction.Kind.values();

  private ReactionFormat() {}

  /** A store's value. The item's id is in the key. */
  static byte[] write(ItemHistory history) {
    List<Reaction> reactions = history.reactions();
    boolean arrivals =
        history.turn() != 0
            || !history.foldedIds().isEmpty()
            || reactions.stream().anyMatch(Reaction::redated);
    if (history.isPlain() && !arrivals) {
      return putPlain(ByteBuffer.allocate(1 + PLAIN_BYTES).put(PLAIN), reactions.get(0)).array();
    }
    ByteBuffer out = ByteBuffer.allocate(mostBytes(history));
    out.put(arrivals ? ARRIVALS : EVENTS).putShort((short) reactions.size());
    for (Reaction reaction : reactions) {
      int flags = (reaction.retracts() ? RETRACTS : 0) | (reaction.redated() ? REDATED : 0);
      putName(
          putPlain(out, reaction).put((byte) flags).putLong(reaction.eventId()), name(reaction));
    }
    if (arrivals) {
      out.putInt(history.turn()).put((byte) history.foldedIds().size());
      new TreeMap<>(history.foldedIds())
          .forEach(
              (name, ids) -> {
                putName(out, name).putShort((short) ids.size());
                ids.stream().sorted().forEach(out::putLong);
              });
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  /**
   * Earlier releases stored times in the future as they came. When those arrived is unknown, so
   * they count as older than all else.
   */
  static ItemHistory read(String item, byte[] bytes) {
    ItemHistory stored = read(item, ByteBuffer.wrap(bytes));
    long future = System.currentTimeMillis() + DAY_MILLIS;
    List<Reaction> reactions = stored.reactions();
    if (reactions.get(reactions.size() - 1).time() <= future) {
      return stored;
    }
    return new ItemHistory(
        reactions.stream()
            .map(one -> one.time() > future ? one.arrivedAt(Reaction.UNKNOWN_TIME) : one)
            .sorted(Comparator.comparingLong(Reaction::time))
            .toList(),
        stored.foldedIds(),
        stored.turn());
  }

  private static ItemHistory read(String item, ByteBuffer in) {
    byte format = in.get();
    StoredFormat.requireKnown("reaction", format, ARRIVALS);
    if (format == PLAIN) {
      return ItemHistory.of(new Reaction(item, KINDS[in.get()], in.getDouble(), in.getLong()));
    }
    List<Reaction> reactions = new ArrayList<>();
    for (int left = in.getShort(); left > 0; left--) {
      Reaction.Kind kind = KINDS[in.get()];
      double value = in.getDouble();
      long time = in.getLong();
      int flags = in.get();
      long eventId = in.getLong();
      String name = takeName(in);
      reactions.add(
          new Reaction(
              item,
              kind,
              value,
              time,
              name.isEmpty() ? null : name,
              eventId,
              (flags & RETRACTS) != 0,
              (flags & REDATED) != 0));
    }
    int turn = format == ARRIVALS ? in.getInt() : 0;
    return new ItemHistory(reactions, format == ARRIVALS ? takeFoldedIds(in) : Map.of(), turn);
  }

  /** One reaction as it travels between processors: its stored form, then the item's id. */
  static byte[] writeWithItem(Reaction reaction) {
    byte[] stored = write(ItemHistory.of(reaction));
    byte[] item = reaction.item().getBytes(UTF_8);
    return ByteBuffer.allocate(stored.length + item.length).put(stored).put(item).array();
  }

  static Reaction readWithItem(byte[] bytes) {
    StoredFormat.requireKnown("reaction", bytes[0], ARRIVALS);
    int start = 1 + PLAIN_BYTES;
    if (bytes[0] != PLAIN) {
      int name = 1 + Short.BYTES + EVENT_BYTES;
      start = name + ByteBuffer.wrap(bytes).getShort(name - Short.BYTES);
      start += bytes[0] == ARRIVALS ? TAIL_BYTES : 0;
    }
    return read(new String(bytes, start, bytes.length - start, UTF_8), bytes).reactions().get(0);
  }

  private static Map<String, Set<Long>> takeFoldedIds(ByteBuffer in) {
    Map<String, Set<Long>> folded = new HashMap<>();
    for (int names = in.get(); names > 0; names--) {
      Set<Long> ids = new HashSet<>();
      folded.put(takeName(in), ids);
      for (int left = in.getShort(); left > 0; left--) {
        ids.add(in.getLong());
      }
    }
    return folded;
  }

  private static int mostBytes(ItemHistory history) {
    int bytes = 1 + Short.BYTES + TAIL_BYTES;
    for (Reaction reaction : history.reactions()) {
      bytes += EVENT_BYTES + MOST_BYTES_A_CHARACTER * name(reaction).length();
    }
    for (Map.Entry<String, Set<Long>> folded : history.foldedIds().entrySet()) {
      bytes += 2 * Short.BYTES + MOST_BYTES_A_CHARACTER * folded.getKey().length();
      bytes += Long.BYTES * folded.getValue().size();
    }
    return bytes;
  }

  private static ByteBuffer putName(ByteBuffer out, String name) {
    byte[] bytes = name.getBytes(UTF_8);
    return out.putShort((short) bytes.length).put(bytes);
  }

  private static String takeName(ByteBuffer in) {
    byte[] name = new byte[in.getShort()];
    in.get(name);
    return new String(name, UTF_8);
  }

  private static ByteBuffer putPlain(ByteBuffer out, Reaction reaction) {
    out.put((byte) reaction.kind().ordinal());
    return out.putDouble(reaction.value()).putLong(reaction.time());
  }

  private static String name(Reaction reaction) {
    return Objects.requireNonNullElse(reaction.event(), "");
  }
}
