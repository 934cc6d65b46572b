package io.medley.faults;

import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** What Medley has committed to its topics, each key's records in their order. */
final class CommittedRecords {
  /** The writes to the store of items, in the form of {@link Ledger#updates}. */
  final Map<Key, List<String>> stored = new HashMap<>();

  /** The same writes, for each partition apart. */
  final Map<Key, Map<Integer, List<String>>> storedByPartition = new HashMap<>();

  /** The writes of the items in {@link Ledger#bulkItems}. */
  final SeenNumbers bulkWrites = new SeenNumbers();

  /** How often the rating with each timestamp was written to its user's history. */
  final Map<Long, Integer> ratings = new HashMap<>();

  /** The timestamp of each rating that is stored now, by its key in the store. */
  final Map<String, Long> heldRatings = new HashMap<>();

  final Map<String, List<Selection>> selections = new HashMap<>();
  final List<String> deadLetters = new ArrayList<>();

  void store(Key key, int partition, String title) {
    storedByPartition
        .computeIfAbsent(key, k -> new HashMap<>())
        .computeIfAbsent(partition, k -> new ArrayList<>())
        .add(title);
    stored.computeIfAbsent(key, k -> new ArrayList<>()).add(title);
  }

  void publish(String key, Selection selection) {
    selections.computeIfAbsent(key, k -> new ArrayList<>()).add(selection);
  }

  List<Selection> selectionsOf(Object key) {
    return selections.getOrDefault(key.toString(), List.of());
  }
}
