package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.topology.learning.FeedbackUpdate;
import io.medley.topology.learning.Histories;
import io.medley.topology.plan.ToSources;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.schedule.Alarm;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Decides what each record about a user does on their partition, given the erasures, the merges and
 * the drops before it. It also erases the users who have been idle for too long.
 */
final class UserChanges {
  /** Carries a change out: in the history, the pair counts and the personal sets. */
  interface Effects {
    /** Takes a reaction as {@link Histories#toBytes} wrote it. */
    void add(Key user, byte[] reaction);

    /** Takes reactions to one item, as if they had come in their turn among the user's own. */
    void interleave(Key user, List<Reaction> reactions);

    /** Leaves all else as if the user had never been. Nothing remembers that they were. */
    void remove(Key user);
  }

  private final UserContext partition;
  private final Effects effects;
  private final Merges merges;
  private final Drops drops;
  private final UserImpressions impressions;

  /** For the catalogues that have {@code forgetAfter}. */
  private final Map<String, IdleUsers> idle = new HashMap<>();

  UserChanges(UserContext partition, Effects effects, UserImpressions impressions) {
    this.impressions = impressions;
    this.partition = partition;
    this.effects = effects;
    merges = new Merges(partition, effects::remove);
    drops = new Drops(partition, effects::remove);
    partition.rules.catalogsWithSettings().forEach(this::followSettings);
  }

  /** Takes a record of the feedback topic, or what another partition has made of one. */
  void take(Key user, FeedbackUpdate update, long readAt, long now) {
    drops.clearFirst(user);
    switch (update.kind()) {
      case REACTION -> react(user, update, now);
      case MERGED_ITEM -> takeMergedItem(user, update, now);
      case ERASURE -> erase(user, update.asOf());
      case IMPRESSION -> takeImpression(user, update, now);
      case REFUSAL -> noteRefusal(partition.refused, user, update, readAt);
      case IMPRESSION_REFUSAL -> noteRefusal(partition.refusedImpressions, user, update, readAt);
      case MERGE, LINK, UNLINK, CYCLE_CHECK -> merges.take(user, update);
      case ERASURES ->
          partition.outbox.toUsers(user, new UserUpdate(UserUpdate.Kind.ERASURES, update.body()));
    }
  }

  /** The catalogue's stored settings may have changed. */
  void followSettings(String catalog) {
    Duration limit = partition.rules.forgetAfter(catalog);
    idle.compute(
        catalog,
        (name, old) -> limit == null ? null : new IdleUsers(name, limit, partition, this::erase));
  }

  void drop(String catalog, long now) {
    drops.begin(catalog);
    if (partition.number == 0) {
      partition.outbox.toSources(new ToSources(catalog, null, now));
    }
  }

  /** Returns when to be called again. */
  long advance(long now) {
    long next =
        Math.min(
            impressions.advance(now), drops.deleteSome() ? now + Alarm.TICK_MILLIS : Alarm.NEVER);
    for (IdleUsers users : idle.values()) {
      next = Math.min(next, users.advance(now));
    }
    return next;
  }

  private void react(Key user, FeedbackUpdate update, long now) {
    if (!partition.erasures.admit(user, update)) {
      tellSources(user);
      return;
    }
    Key member = merges.memberOf(user);
    if (member == null) {
      if (!isUndatedRepeat(user, update)) {
        effects.add(user, update.body());
      }
      impressions.takeReaction(user, update, now);
      heardFrom(user, update.asOf(), now);
    } else {
      partition.erasures.notePassedOn(user, Histories.fromBytes(update.body()));
      merges.send(member, update);
    }
  }

  private void takeImpression(Key user, FeedbackUpdate update, long now) {
    if (!partition.erasures.admitImpression(user, update)) {
      tellSources(user);
      return;
    }
    Key member = merges.memberOf(user);
    if (member == null) {
      impressions.takeImpression(user, update, now);
      heardFrom(user, update.asOf(), now);
    } else {
      merges.send(member, update);
    }
  }

  private void noteRefusal(RefusedFeedback letters, Key user, FeedbackUpdate update, long readAt) {
    letters.add(user, update.body(), readAt);
    if (partition.erasures.covers(user, update.asOf())) {
      letters.erase(user);
      tellSources(user);
    }
  }

  /** A plain view from a log without times must not look new each time that the log is loaded. */
  private boolean isUndatedRepeat(Key user, FeedbackUpdate update) {
    if (update.asOf() != Reaction.UNKNOWN_TIME) {
      return false;
    }
    Reaction reaction = Histories.fromBytes(update.body());
    ItemHistory earlier = partition.histories.get(user).item(reaction.item());
    return reaction.isPlain()
        && reaction.kind() == Reaction.Kind.VIEW
        && earlier != null
        && earlier.latest() != null;
  }

  private void takeMergedItem(Key user, FeedbackUpdate update, long now) {
    Key member = merges.memberOf(user);
    if (member != null) {
      merges.send(member, update);
      return;
    }
    List<Reaction> reactions =
        Merges.reactionsIn(update).stream()
            .filter(reaction -> !partition.erasures.covers(user, reaction.time()))
            .toList();
    if (!reactions.isEmpty()) {
      effects.interleave(user, reactions);
      heardFrom(user, update.asOf(), now);
    }
  }

  private void erase(Key user, long asOf) {
    partition.refused.erase(user);
    partition.refusedImpressions.erase(user);
    partition.timelines.erase(user);
    partition.erasures.remember(user, asOf);
    merges.erase(user, asOf);
    effects.remove(user);
    tellSources(user);
  }

  /** Also when an erased record comes again, since it may be from a source that is newer. */
  private void tellSources(Key user) {
    partition.outbox.toSources(
        new ToSources(user.catalog(), user.name(), partition.erasureTables.erasedAt(user)));
  }

  private void heardFrom(Key user, long time, long now) {
    IdleUsers users = idle.get(user.catalog());
    if (users != null) {
      users.heardFrom(user.name(), time, now);
    }
  }
}
