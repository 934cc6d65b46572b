package io.medley.topology.users;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.selection.UnmatchedOptions;
import io.medley.solvers.selection.UnmatchedOptions.Unmatched;
import io.medley.topology.Conversions;
import io.medley.topology.FeedVariants;
import io.medley.topology.publish.Publication;
import io.medley.topology.publish.PublishRules;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.SelectionFailure;
import io.medley.topology.schedule.Trigger;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoreWalk;
import io.medley.topology.users.UserBacklog.Turn;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The sets that one personal feed has published for the users of one partition, with their index
 * and their lapses.
 */
final class PersonalSets {
  private static final int SETS_TIMED = 100;

  private final Key feed;
  private final PersonalCatalog catalog;
  private final UserContext partition;
  private final SetIndex index;

  /** When time alone makes a member of each user's set fail a rule. */
  private final DueUsers lapses;

  /** What each variant's options name in vain, or null before the first look. */
  private @Nullable List<List<Unmatched>> unmatched;

  private final Map<Options, List<String>> unmatchedWarnings = new HashMap<>();
  private boolean checked;

  PersonalSets(Key feed, PersonalCatalog catalog, UserContext partition) {
    this.feed = feed;
    this.catalog = catalog;
    this.partition = partition;
    index =
        new SetIndex(
            ofFeed(partition.holders),
            user -> items(partition.publication(key(user)).selection(), true));
    lapses = new DueUsers(ofFeed(partition.lapses), ofFeed(partition.lapseTimes));
  }

  SetIndex index() {
    return index;
  }

  /** Has the sets chosen again that time has made wrong, and returns when to be called again. */
  long advance(UserBacklog backlog, long now) {
    if (backlog.roomForRepairs() > 0) {
      lapses.advance(user -> backlog.requestRepair(user, Trigger.ITEM_CHANGED), now);
    }
    return Math.min(lapses.nextAt(), index.advance(now));
  }

  /** The mean time in milliseconds that some of the stored sets took to select. */
  double usualSolveMillis() {
    DoubleSummaryStatistics millis = new DoubleSummaryStatistics();
    new StoreWalk(ofFeed(partition.published))
        .step(
            SETS_TIMED,
            (user, bytes) ->
                millis.accept(
                    Objects.requireNonNull(Publication.fromBytes(bytes).selection())
                        .getSolveMillis()));
    return millis.getAverage();
  }

  /** Notes that the catalogue or the feed has changed. */
  void recheckOptions() {
    checked = false;
  }

  /**
   * Holds the options against the whole catalogue, since one user's candidates may lack any label.
   * Returns whether something has begun or ceased to match, which bears on every user's set.
   */
  boolean checkOptions(FeedVariants variants) {
    if (checked) {
      return false;
    }
    checked = true;
    return catalog.read(
        items -> {
          List<List<Unmatched>> now = new ArrayList<>();
          unmatchedWarnings.clear();
          for (Options options : variants.all()) {
            UnmatchedOptions found = UnmatchedOptions.in(items, options);
            now.add(found.all());
            unmatchedWarnings.put(options, found.warnings());
          }
          boolean changed = unmatched != null && !unmatched.equals(now);
          unmatched = now;
          return changed;
        });
  }

  /** The ids of the user's last set. */
  List<String> of(String user) {
    return PublishRules.ids(partition.publication(key(user)).selection());
  }

  /** Publishes the solution, unless the user would see no change, and returns whether it did. */
  boolean publish(
      UserBatch.Answer answer,
      FeedVariants variants,
      Map<String, Item> members,
      boolean active,
      long now)
      throws SelectionFailure {
    Turn turn = answer.turn();
    Options options = variants.of(turn.user());
    Solution solution = Objects.requireNonNull(answer.solution());
    Selection selection =
        Conversions.personalSelection(
            Conversions.selection(
                feed, options, solution, id -> Objects.requireNonNull(members.get(id))),
            turn.user(),
            catalog.size());
    selection.setVariant(variants.variantOf(turn.user()));
    Conversions.warnFirst(selection, unmatchedWarnings.getOrDefault(options, List.of()));
    Key key = key(turn.user());
    Publication last = partition.publication(key);
    boolean changed = PublishRules.differ(last.selection(), selection, options);
    if (changed) {
      selection.setTrigger(turn.trigger().word());
      selection.setSolveMillis(answer.took().toNanos() / 1e6);
      partition.outbox.publish(key, last, selection);
    }
    // A new label or attribute could make the feed's filter rule out an item that a reason names.
    List<String> shown =
        items(changed ? selection : last.selection(), options.filter().readsItemFields());
    Supplier<List<String>> before = () -> items(last.selection(), true);
    if (active && turn.trigger() == Trigger.FEEDBACK) {
      index.putLazily(turn.user(), before, shown, now);
    } else {
      index.put(turn.user(), before, shown, active);
    }
    lapses.put(turn.user(), new SetValidity(catalog).nextLapse(solution, options, now));
    return changed;
  }

  /** Publishes a null, if the user has a set. */
  void withdraw(String user) {
    Key key = key(user);
    Publication last = partition.publication(key);
    if (last.selection() != null) {
      partition.outbox.withdraw(key, last);
      index.put(user, () -> items(last.selection(), true), List.of(), false);
    }
    lapses.put(user, Alarm.NEVER);
  }

  private static List<String> items(@Nullable Selection set, boolean withReasons) {
    Set<String> ids = new LinkedHashSet<>();
    for (Solution.Pick pick : set == null ? List.<Solution.Pick>of() : PublishRules.picks(set)) {
      ids.add(pick.id());
      if (withReasons && pick.because() != null) {
        ids.addAll(pick.because().items());
      }
    }
    return List.copyOf(ids);
  }

  private PrefixedStore ofFeed(PrefixedStore part) {
    return part.in(feed.catalog()).in(feed.name());
  }

  private Key key(String user) {
    return new Key(feed.catalog(), feed.name() + "/" + user);
  }
}
