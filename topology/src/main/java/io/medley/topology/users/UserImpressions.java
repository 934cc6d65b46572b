package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.shown.Response;
import io.medley.solvers.personal.shown.ShownList;
import io.medley.topology.learning.FeedbackUpdate;
import io.medley.topology.learning.Histories;
import io.medley.topology.plan.MessageFormat;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Joins the impressions and the feedback of one partition's users. */
final class UserImpressions {
  private final UserContext partition;

  /** The catalogue's personal feeds, by its name; null if it has none. */
  private final Function<String, @Nullable PersonalCatalog> personal;

  UserImpressions(UserContext partition, Function<String, @Nullable PersonalCatalog> personal) {
    this.partition = partition;
    this.personal = personal;
  }

  /** Takes an impression that no erasure covers. */
  void takeImpression(Key user, FeedbackUpdate update, long now) {

    ShownList list = MessageFormat.read(update.body(), ShownList.class);
    if (partition.timelines.add(user, list, () -> reactionsOf(user), now)) {
      if (partition.names.get(user.toString()) == null) {
        partition.names.mark(user.toString(), true);
      }
      PersonalCatalog feeds = personal.apply(user.catalog());
      if (feeds != null) {
        feeds.wasShownSomething(user.name());
      }
    }
  }

  /** Takes a reaction that no erasure covers. */
  void takeReaction(Key user, FeedbackUpdate update, long now) {
    partition.timelines.add(
        user,
        update.selection() != null,
        () ->
            Response.of(
                Histories.fromBytes(update.body()),
                update.selection(),
                partition.rules.forPairs(user.catalog())),
        now);
  }

  /** Returns when to be called again. */
  long advance(long now) {
    return partition.timelines.expire(this::forgetUnlessHeardFrom, now);
  }

  /** A user who was only ever shown things leaves nothing behind. */
  private void forgetUnlessHeardFrom(Key user) {
    if (partition.histories.get(user).items().isEmpty()) {
      partition.names.mark(user.toString(), false);
      partition.erasures.forgetTraces(user);
      PersonalCatalog feeds = personal.apply(user.catalog());
      if (feeds != null) {
        feeds.erase(user.name());
      }
    }
  }

  private List<Response> reactionsOf(Key user) {
    FeedbackRules rules = partition.rules.forPairs(user.catalog());
    return partition.histories.get(user).items().stream()
        .flatMap(item -> item.reactions().stream())
        .map(reaction -> Response.of(reaction, null, rules))
        .toList();
  }
}
