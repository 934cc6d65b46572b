package io.medley.topology.users;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.solvers.Because;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.StillValid;
import io.medley.solvers.UnmatchedOptions;
import io.medley.solvers.UnmatchedOptions.Unmatched;
import io.medley.solvers.catalog.Catalog;
import io.medley.topology.Conversions;
import io.medley.topology.publish.Publication;
import io.medley.topology.publish.PublishRules;
import io.medley.topology.schedule.SelectionFailure;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.users.UserBacklog.Turn;
import java.time.Duration;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The sets that one personal feed has published for the users of one partition. */
final class PersonalSets {
  private record Link(String title, @Nullable String url) {}

  private final Key feed;
  private final CatalogCopy catalog;
  private final UserContext partition;
  private final UserItemIndex members = new UserItemIndex();

  /**
   * The items in each set's reasons, where a new label could make the feed's filter rule one out.
   */
  private final UserItemIndex named = new UserItemIndex();

  /** What the feed's options name in vain, or null before the first look. */
  private @Nullable List<Unmatched> unmatched;

  private List<String> unmatchedWarnings = List.of();
  private boolean checked;

  PersonalSets(Key feed, CatalogCopy catalog, UserContext partition) {
    this.feed = feed;
    this.catalog = catalog;
    this.partition = partition;
  }

  /**
   * Reads the stored sets, and returns the mean time in milliseconds that they took to select.
   *
   * @param needsRepair is given each user whose set has a member that has since left or changed
   */
  double restore(Options options, Consumer<String> needsRepair) {
    DoubleSummaryStatistics solveMillis = new DoubleSummaryStatistics();
    Map<String, Link> links = new HashMap<>();
    PrefixedStore stored = partition.published.in(feed.catalog()).in(feed.name());
    stored.forEach(
        (user, bytes) -> {
          Selection set = Objects.requireNonNull(Publication.fromBytes(bytes).selection());
          List<Solution.Pick> picks = PublishRules.picks(set);
          remember(user, picks, options);
          solveMillis.accept(set.getSolveMillis());
          if (!catalog.read(
              items ->
                  new StillValid(options, items::get).holds(picks)
                      && set.getItems().stream().allMatch(member -> hasCurrentLink(member, links))
                      && (options.budget() == null || costIsCurrent(set, items)))) {
            needsRepair.accept(user);
          }
        });
    return solveMillis.getAverage();
  }

  /** Notes that the catalogue or the feed has changed. */
  void recheckOptions() {
    checked = false;
  }

  /**
   * Holds the options against the whole catalogue, since one user's candidates may lack any label.
   * Returns whether something has begun or ceased to match, which bears on every user's set.
   */
  boolean checkOptions(Options options) {
    if (checked) {
      return false;
    }
    checked = true;
    return catalog.read(
        items -> {
          UnmatchedOptions now = UnmatchedOptions.in(items, options);
          boolean changed = unmatched != null && !unmatched.equals(now.all());
          unmatched = now.all();
          unmatchedWarnings = now.warnings();
          return changed;
        });
  }

  List<String> of(String user) {
    return members.itemsOf(user);
  }

  /** The users whose sets show the item, as a member or in a reason that the filter bears on. */
  Set<String> holding(String item) {
    Set<String> users = members.usersOf(item);
    if (!named.usersOf(item).isEmpty()) {
      users = new HashSet<>(users);
      users.addAll(named.usersOf(item));
    }
    return users;
  }

  /** Publishes the solution, unless the user would see no change, and returns whether it did. */
  boolean publish(Turn turn, Options options, Solution solution, Duration took)
      throws SelectionFailure {
    Selection selection =
        Conversions.personalSelection(
            Conversions.selection(
                feed, options, solution, id -> Objects.requireNonNull(catalog.item(id))),
            turn.user(),
            catalog.size());
    Conversions.warnFirst(selection, unmatchedWarnings);
    Key key = key(turn.user());
    Publication last = partition.publication(key);
    if (!PublishRules.differ(last.selection(), selection, options)) {
      return false;
    }
    selection.setTrigger(turn.trigger().word());
    selection.setSolveMillis(took.toNanos() / 1e6);
    partition.outbox.publish(key, last, selection);
    remember(turn.user(), solution.picks(), options);
    return true;
  }

  /** Publishes a null, if the user has a set. */
  void withdraw(String user) {
    Key key = key(user);
    Publication last = partition.publication(key);
    if (last.selection() != null) {
      partition.outbox.withdraw(key, last);
      members.put(user, List.of());
      named.put(user, List.of());
    }
  }

  private void remember(String user, List<Solution.Pick> picks, Options options) {
    members.put(user, picks.stream().map(Solution.Pick::id).toList());
    Stream<Because> reasons =
        options.filter().readsLabels()
            ? picks.stream().map(Solution.Pick::because).filter(Objects::nonNull)
            : Stream.empty();
    named.put(user, reasons.flatMap(because -> because.items().stream()).distinct().toList());
  }

  /** Titles and URLs are only in the store, so {@code links} keeps those that have been read. */
  private boolean hasCurrentLink(SelectedItem member, Map<String, Link> links) {
    return new Link(member.getTitle(), member.getUrl())
        .equals(links.computeIfAbsent(member.getId(), this::link));
  }

  private @Nullable Link link(String id) {
    Item item = catalog.item(id);
    return item == null ? null : new Link(item.getTitle(), item.getUrl());
  }

  /** The tolerance is for rounding: the solver adds the costs in another order. */
  private static boolean costIsCurrent(Selection set, Catalog items) {
    double cost = 0;
    for (SelectedItem member : set.getItems()) {
      cost += Objects.requireNonNull(items.get(member.getId())).cost();
    }
    return Math.abs(cost - set.getCost()) <= 1e-9 * cost;
  }

  private Key key(String user) {
    return new Key(feed.catalog(), feed.name() + "/" + user);
  }
}
