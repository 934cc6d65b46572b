package io.medley.topology.learning;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.SaltedTable;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.stream.LongStream;

/**
 * Remembers each user's erasure, without their name, and drops the feedback that it covers: all
 * that is dated before it, and any second delivery of an event that it erased.
 *
 * <p>The time is the one that was asked for, and never moves to cover an event, since it would then
 * cover newer ones too. An erased event that could pass for a newer one, because it has an id in
 * place of a time or a clock was wrong, is remembered by a salted digest.
 */
@Internal
public final class Erasures {
  private static final byte FORMAT = 1;
  private static final long NEVER = Long.MIN_VALUE;
  private static final int MOST_DIGESTS = 5_000;

  /** A user's traces are spread over so many entries, to keep each write small. */
  private static final int TRACE_ENTRIES = 32;

  private static final int MOST_TRACES_IN_AN_ENTRY = 128;

  private final SaltedTable times;
  private final SaltedTable digests;

  /**
   * Until a user is erased, the fingerprints of their events that could pass for newer ones, and
   * whose identity a history does not keep.
   */
  private final PrefixedStore traces;

  private final Histories histories;

  public Erasures(PrefixedStore store, Histories histories) {
    times = new SaltedTable(store, null);
    digests = new SaltedTable(store.in("events"), null);
    traces = store.in("traces");
    this.histories = histories;
  }

  /** Whether the update is to be applied to the user's history. An erasure is noted. */
  public boolean admit(Key user, FeedbackUpdate update) {
    return switch (update.kind()) {
      case REACTION -> admitReaction(user, update);
      case ERASURE -> {
        remember(user, update.asOf());
        yield true;
      }
      case REFUSAL -> false;
    };
  }

  /** Whether the user has been erased since this time. */
  public boolean covers(Key user, long time) {
    return time < erasedAt(user);
  }

  private boolean admitReaction(Key user, FeedbackUpdate update) {
    long erasedAt = erasedAt(user);
    if (erasedAt == NEVER && update.identity() == 0) {
      return true;
    }
    Reaction reaction = Histories.fromBytes(update.body());
    long identity = update.identity() == 0 ? reaction.identity() : update.identity();
    if (update.asOf() < erasedAt) {
      if (update.identity() != 0) {
        rememberEvents(user, LongStream.of(fingerprint(reaction, identity)));
      }
      return false;
    } else if (erasedAt != NEVER
        && (wasErased(user, reaction, identity) || isIdle(user, reaction))) {
      return false;
    }
    if (update.identity() != 0 && reaction.eventId() != identity) {
      trace(user, fingerprint(reaction, identity));
    }
    return true;
  }

  /** With nothing to take back, a retraction would only store the user's name again. */
  private boolean isIdle(Key user, Reaction reaction) {
    return reaction.retracts() && histories.get(user).items().isEmpty();
  }

  private boolean wasErased(Key user, Reaction reaction, long identity) {
    byte[] erased = digests.get(user.toString());
    if (erased == null) {
      return false;
    }
    long digest = digest(user, fingerprint(reaction, identity));
    return RecentHashes.in(erased).anyMatch(known -> known == digest);
  }

  private void remember(Key user, long asked) {
    long time = Math.max(asked, erasedAt(user));
    times.put(
        user.toString(), ByteBuffer.allocate(1 + Long.BYTES).put(FORMAT).putLong(time).array());

    LongStream.Builder erased = LongStream.builder();
    for (ItemHistory item : histories.get(user).items()) {
      item.foldedIds()
          .forEach(
              (name, ids) -> ids.forEach(id -> erased.add(fingerprint(item.item(), name, id))));
      item.reactions().stream()
          .filter(reaction -> reaction.eventId() != 0 || reaction.time() >= time)
          .forEach(reaction -> erased.add(fingerprint(reaction, reaction.identity())));
    }
    tracesOf(user).forEach((entry, stored) -> RecentHashes.in(stored).forEach(erased));
    tracesOf(user).clear();
    rememberEvents(user, erased.build());
  }

  private void rememberEvents(Key user, LongStream fingerprints) {
    long[] added = fingerprints.map(fingerprint -> digest(user, fingerprint)).toArray();
    if (added.length > 0) {
      String key = user.toString();
      digests.put(key, RecentHashes.adding(digests.get(key), LongStream.of(added), MOST_DIGESTS));
    }
  }

  private void trace(Key user, long fingerprint) {
    PrefixedStore own = tracesOf(user);
    String entry = Integer.toString(Math.floorMod(fingerprint, TRACE_ENTRIES));
    own.put(
        entry,
        RecentHashes.adding(own.get(entry), LongStream.of(fingerprint), MOST_TRACES_IN_AN_ENTRY));
  }

  private PrefixedStore tracesOf(Key user) {
    return traces.in(user.catalog()).in(Interactions.pseudonym(user.name()));
  }

  private long digest(Key user, long fingerprint) {
    return digests.digest(user + "/" + fingerprint);
  }

  private static long fingerprint(Reaction reaction, long identity) {
    return fingerprint(reaction.item(), reaction.name(), identity);
  }

  /** An event's id need only be unique among those of its name and item. */
  private static long fingerprint(String item, String name, long identity) {
    String hash = Interactions.pseudonym(identity + "/" + name + "/" + item);
    return HexFormat.fromHexDigitsToLong(hash, 0, 2 * Long.BYTES);
  }

  private long erasedAt(Key user) {
    byte[] stored = times.get(user.toString());
    if (stored == null) {
      return NEVER;
    }
    StoredFormat.requireKnown("erasure", stored[0], FORMAT);
    return ByteBuffer.wrap(stored).getLong(1);
  }
}
