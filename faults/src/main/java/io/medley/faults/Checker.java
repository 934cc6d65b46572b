package io.medley.faults;

import io.medley.schemas.Feed;
import io.medley.schemas.Key;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Compares what Medley committed with what it was sent. */
final class Checker {
  enum Promise {
    EACH_UPDATE_ONCE,
    VERSIONS,
    LIMITS,
    FINAL_SETS,
    DEAD_LETTERS,
    ERASURES
  }

  record Violation(Promise promise, String key, String detail) {
    @Override
    public String toString() {
      return promise + " " + key + ": " + detail;
    }
  }

  private final Ledger ledger;
  private final CommittedRecords committed;
  private final List<Violation> violations = new ArrayList<>();

  private Checker(Ledger ledger, CommittedRecords committed) {
    this.ledger = ledger;
    this.committed = committed;
  }

  /**
   * Every violation of a promise.
   *
   * @param finalSets the titles, in order, that each key must end with
   */
  static List<Violation> check(
      Ledger ledger, CommittedRecords committed, Map<String, List<String>> finalSets) {
    Checker checker = new Checker(ledger, committed);
    Set<Key> items = new HashSet<>(ledger.updates.keySet());
    items.addAll(committed.stored.keySet());
    items.forEach(
        key -> {
          if (ledger.resharded.contains(key.catalog())) {
            checker.checkMovedUpdates(key);
          } else {
            checker.checkUpdates(key);
          }
        });
    checker.checkBulkItems();
    ledger.ratings.forEach(checker::checkRating);
    committed.heldRatings.forEach(checker::checkNotErased);
    committed.selections.forEach(checker::checkVersions);
    committed.selections.forEach((key, sets) -> sets.forEach(set -> checker.checkLimits(key, set)));
    finalSets.forEach(checker::checkFinalSet);
    checker.checkDeadLetters();
    return checker.violations;
  }

  static List<String> titles(Selection selection) {
    return selection.getItems().stream().map(SelectedItem::getTitle).toList();
  }

  private void checkUpdates(Key key) {
    List<String> sent = ledger.updates.getOrDefault(key, List.of());
    List<String> stored = committed.stored.getOrDefault(key, List.of());
    int same = 0;
    while (same < Math.min(sent.size(), stored.size()) && sent.get(same).equals(stored.get(same))) {
      same++;
    }
    if (!sent.equals(stored)) {
      String detail =
          "write %s should be %s, but is %s".formatted(same + 1, at(sent, same), at(stored, same));
      violations.add(new Violation(Promise.EACH_UPDATE_ONCE, key.toString(), detail));
    }
  }

  /**
   * An item that moves is written again on its new shard, and an update that a later one overtakes
   * is rightly dropped. So no shard may write an update twice running, and the last update must end
   * on exactly one shard.
   */
  private void checkMovedUpdates(Key key) {
    List<String> sent = ledger.updates.getOrDefault(key, List.of());
    List<String> held = new ArrayList<>();
    for (List<String> writes : committed.storedByPartition.getOrDefault(key, Map.of()).values()) {
      String before = Ledger.DELETED;
      for (String title : writes) {
        if (!title.equals(Ledger.DELETED)
            && (!sent.contains(title)
                || sent.indexOf(title)
                    <= (before.equals(Ledger.DELETED) ? -1 : sent.indexOf(before)))) {
          violations.add(
              new Violation(
                  Promise.EACH_UPDATE_ONCE,
                  key.toString(),
                  "'%s' was written after '%s'".formatted(title, before)));
        }
        before = title;
      }
      if (!before.equals(Ledger.DELETED)) {
        held.add(before);
      }
    }
    List<String> last =
        sent.stream()
            .skip(Math.max(0, sent.size() - 1))
            .filter(title -> !title.equals(Ledger.DELETED))
            .toList();
    if (!held.equals(last)) {
      violations.add(
          new Violation(
              Promise.EACH_UPDATE_ONCE,
              key.toString(),
              "the shards end with " + held + ", not " + last));
    }
  }

  private void checkBulkItems() {
    BitSet wrong = committed.bulkWrites.notExactlyOnce(ledger.bulkItems);
    if (!wrong.isEmpty()) {
      String key = LargeCatalog.NAME + "/" + wrong.nextSetBit(0);
      String detail = "is the first of " + wrong.cardinality() + " items not written exactly once";
      violations.add(new Violation(Promise.EACH_UPDATE_ONCE, key, detail));
    }
  }

  private void checkRating(long time) {
    int writes = committed.ratings.getOrDefault(time, 0);
    if (writes != 1) {
      violations.add(new Violation(Promise.EACH_UPDATE_ONCE, "rating " + time, writes + " writes"));
    }
  }

  private void checkNotErased(String key, long time) {
    if (ledger.erased.contains(time)) {
      violations.add(new Violation(Promise.ERASURES, key, "holds the erased rating " + time));
    }
  }

  private void checkVersions(String key, List<Selection> sets) {
    long last = 0;
    for (Selection set : sets) {
      if (set.getVersion() != last + 1) {
        violations.add(new Violation(Promise.VERSIONS, key, set.getVersion() + " follows " + last));
      }
      last = set.getVersion();
    }
  }

  private void checkLimits(String key, Selection set) {
    Feed feed = ledger.feeds.get(new Key(set.getCatalog(), set.getFeed()));
    String fault = feed == null ? "belongs to no feed" : faultOf(set, feed);
    if (!fault.isEmpty()) {
      violations.add(
          new Violation(Promise.LIMITS, key, "version " + set.getVersion() + " " + fault));
    }
  }

  /** Counts the labels that were sent, not those that the set claims. */
  private String faultOf(Selection set, Feed feed) {
    Map<String, Integer> counts = new HashMap<>();
    Set<String> ids = new HashSet<>();
    for (SelectedItem item : set.getItems()) {
      List<String> labels = ledger.labelsByTitle.get(item.getTitle());
      if (labels == null || !ids.add(item.getId())) {
        return "holds " + item.getId() + " twice, or as it was never sent";
      }
      labels.forEach(label -> counts.merge(label, 1, Integer::sum));
    }
    int most = feed.getLimits().getOrDefault("*", Integer.MAX_VALUE);
    boolean over = !counts.isEmpty() && Collections.max(counts.values()) > most;
    return over || ids.size() > feed.getSize() ? "has " + ids.size() + " items: " + counts : "";
  }

  private void checkFinalSet(String key, List<String> expected) {
    List<Selection> sets = committed.selectionsOf(key);
    List<String> last = sets.isEmpty() ? null : titles(sets.get(sets.size() - 1));
    if (!expected.equals(last)) {
      violations.add(
          new Violation(Promise.FINAL_SETS, key, "ends as " + last + ", not " + expected));
    }
  }

  private void checkDeadLetters() {
    List<String> expected = ledger.spoiled.stream().sorted().toList();
    List<String> found = committed.deadLetters.stream().sorted().toList();
    if (!found.equals(expected)) {
      violations.add(
          new Violation(Promise.DEAD_LETTERS, "all", "are " + found + ", not " + expected));
    }
  }

  private static String at(List<String> titles, int index) {
    return index < titles.size() ? "'" + titles.get(index) + "'" : "absent";
  }
}
