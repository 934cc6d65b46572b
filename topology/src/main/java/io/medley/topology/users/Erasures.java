package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.topology.learning.FeedbackUpdate;
import io.medley.topology.learning.Histories;
import io.medley.topology.store.PrefixedStore;
import java.util.stream.LongStream;

/**
 * Remembers each user's erasure, without their name, and drops the feedback that it covers: all
 * that is dated before it, and any second delivery of an event that it erased.
 *
 * <p>The time is the one that was asked for, and never moves to cover an event, since it would then
 * cover newer ones too. An erased event that could pass for a newer one, because it has an id in
 * place of a time or a clock was wrong, is remembered by a salted digest.
 */
final class Erasures {

  /** A user's traces are spread over so many entries, to keep each write small. */
  private static final int TRACE_ENTRIES = 32;

  private static final int MOST_TRACES_IN_AN_ENTRY = 128;

  private final ErasureTables tables;

  /**
   * Until a user is erased, the fingerprints of their events that could pass for newer ones, and
   * whose identity a history does not keep.
   */
  private final PrefixedStore traces;

  private final Histories histories;

  Erasures(ErasureTables tables, PrefixedStore traces, Histories histories) {
    this.tables = tables;
    this.traces = traces;
    this.histories = histories;
  }

  /** Whether the user has been erased since this time. */
  boolean covers(Key user, long time) {
    return time < tables.erasedAt(user);
  }

  /** Whether a reaction is to be added to the user's history. */
  boolean admit(Key user, FeedbackUpdate update) {
    long erasedAt = tables.erasedAt(user);
    if (erasedAt == ErasureTables.NEVER && update.identity() == 0) {
      return true;
    }
    Reaction reaction = Histories.fromBytes(update.body());
    long identity = update.identity() == 0 ? reaction.identity() : update.identity();
    if (update.asOf() < erasedAt) {
      if (update.identity() != 0) {
        tables.remember(user, erasedAt, LongStream.of(fingerprint(reaction, identity)));
      }
      return false;
    } else if (erasedAt != ErasureTables.NEVER
        && (tables.holdsEvent(user, fingerprint(reaction, identity))
            || retractsNothing(user, reaction))) {
      return false;
    }
    if (update.identity() != 0 && reaction.eventId() != identity) {
      trace(user, fingerprint(reaction, identity));
    }
    return true;
  }

  /** Whether an impression is to be counted. Its identity, if it has one, is its fingerprint. */
  boolean admitImpression(Key user, FeedbackUpdate update) {
    long erasedAt = tables.erasedAt(user);
    long fingerprint = update.identity();
    if (fingerprint == 0) {
      return update.asOf() >= erasedAt;
    }
    if (update.asOf() < erasedAt) {
      tables.remember(user, erasedAt, LongStream.of(fingerprint));
      return false;
    } else if (tables.holdsEvent(user, fingerprint)) {
      return false;
    }
    trace(user, fingerprint);
    return true;
  }

  /** For a user of whom nothing else is left. */
  void forgetTraces(Key user) {
    tracesOf(user).clear();
  }

  /** With nothing to take back, a retraction would only store the user's name again. */
  private boolean retractsNothing(Key user, Reaction reaction) {
    return reaction.retracts() && histories.get(user).items().isEmpty();
  }

  /** A visitor's reaction goes to their member, so their own history will not recognise it. */
  void notePassedOn(Key visitor, Reaction reaction) {
    if (reaction.eventId() != 0) {
      trace(visitor, fingerprint(reaction, reaction.identity()));
    }
  }

  /** Notes an erasure. Call it while the history is still there. */
  void remember(Key user, long asked) {
    long time = Math.max(asked, tables.erasedAt(user));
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
    tables.remember(user, time, erased.build());
  }

  private void trace(Key user, long fingerprint) {
    PrefixedStore own = tracesOf(user);
    String entry = Integer.toString(Math.floorMod(fingerprint, TRACE_ENTRIES));
    own.put(
        entry,
        RecentHashes.adding(own.get(entry), LongStream.of(fingerprint), MOST_TRACES_IN_AN_ENTRY));
  }

  private PrefixedStore tracesOf(Key user) {
    return StoredUsers.ofUser(traces, user);
  }

  private static long fingerprint(Reaction reaction, long identity) {
    return fingerprint(reaction.item(), reaction.name(), identity);
  }

  /** An event's id need only be unique among those of its name and item. */
  private static long fingerprint(String item, String name, long identity) {
    String hash = Interactions.pseudonym(identity + "/" + name + "/" + item);
    return Interactions.numberOf(hash);
  }
}
