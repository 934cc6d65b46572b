package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.topology.Conversions;
import io.medley.topology.publish.Publication;
import io.medley.topology.publish.PublishRules;
import io.medley.topology.schedule.SelectionFailure;
import io.medley.topology.users.UserBacklog.WaitingUser;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

/** The sets that one personal feed has published for the users of one partition. */
final class PersonalSets {
  private final Key feed;
  private final CatalogCopy catalog;
  private final UserContext shard;
  private final UserItemIndex members = new UserItemIndex();

  PersonalSets(Key feed, CatalogCopy catalog, UserContext shard) {
    this.feed = feed;
    this.catalog = catalog;
    this.shard = shard;
  }

  /** Reads the stored sets, and names the users of those with a member gone or relabelled. */
  void restore(Consumer<String> broken) {
    shard
        .published
        .in(feed.catalog())
        .in(feed.name())
        .forEach(
            (user, bytes) -> {
              Selection set = Objects.requireNonNull(Publication.fromBytes(bytes).selection());
              members.put(user, PublishRules.ids(set));
              if (!set.getItems().stream().allMatch(this::isCurrent)) {
                broken.accept(user);
              }
            });
  }

  List<String> of(String user) {
    return members.itemsOf(user);
  }

  Set<String> holding(String item) {
    return members.usersOf(item);
  }

  /** Publishes the solution, unless the user would see no change. */
  void publish(WaitingUser waiting, Options options, Solution solution, Duration took)
      throws SelectionFailure {
    Selection selection =
        Conversions.personalSelection(
            Conversions.selection(feed, options, solution, catalog::item),
            waiting.user(),
            catalog.items().size());
    Key key = key(waiting.user());
    Publication last = shard.publication(key);
    boolean stable = options.minGain() > 0 || options.maxChanges() != null;
    if (PublishRules.differ(last.selection(), selection, stable)) {
      selection.setTrigger(waiting.trigger().word());
      selection.setSolveMillis(took.toNanos() / 1e6);
      shard.outbox.publish(key, last, selection);
      members.put(waiting.user(), solution.ids());
    }
  }

  /** Publishes a null, if the user has a set. */
  void withdraw(String user) {
    Key key = key(user);
    Publication last = shard.publication(key);
    if (last.selection() != null) {
      shard.outbox.withdraw(key, last);
      members.put(user, List.of());
    }
  }

  private boolean isCurrent(SelectedItem member) {
    CatalogItem item = catalog.items().get(member.getId());
    return item != null && item.labels().equals(member.getLabels());
  }

  private Key key(String user) {
    return new Key(feed.catalog(), feed.name() + "/" + user);
  }
}
