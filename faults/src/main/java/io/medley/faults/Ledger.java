package io.medley.faults;

import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** All that Medley was sent and acknowledged. Read it only once the traffic has stopped. */
final class Ledger {
  static final String DELETED = "deleted";

  /** For each item, the title of each update in order, or {@link #DELETED}. Titles are unique. */
  final Map<Key, List<String>> updates = new HashMap<>();

  final Map<String, List<String>> labelsByTitle = new HashMap<>();
  final Map<Key, Item> items = new HashMap<>();
  final Map<Key, Feed> feeds = new HashMap<>();

  /** Each user's latest rating of each item, since they were last erased. */
  final Map<Key, Map<String, Feedback>> histories = new HashMap<>();

  /** The timestamps of the ratings, which are unique. */
  final Set<Long> ratings = new HashSet<>();

  /** The timestamps of the ratings that an erasure covers, with those that came after it. */
  final Set<Long> erased = new HashSet<>();

  /** The items of the {@link LargeCatalog}, each of which is sent once. */
  final SeenNumbers bulkItems = new SeenNumbers();

  /** The catalogues whose number of shards has been changed while they had items. */
  final Set<String> resharded = ConcurrentHashMap.newKeySet();

  /** The keys of the records that deserve a dead letter. */
  final List<String> spoiled = new ArrayList<>();

  synchronized void item(Key key, @Nullable Item item) {
    updates.computeIfAbsent(key, k -> new ArrayList<>()).add(titleOf(item));
    if (item == null) {
      items.remove(key);
    } else {
      items.put(key, item);
      labelsByTitle.put(item.getTitle(), item.getLabels());
    }
  }

  synchronized void bulkItem(Key key, Item item) {
    bulkItems.add(Integer.parseInt(key.name()));
    labelsByTitle.put(item.getTitle(), item.getLabels());
  }

  synchronized void feed(Key key, Feed feed) {
    feeds.put(key, feed);
  }

  synchronized void feedback(Key user, Feedback rating) {
    histories.computeIfAbsent(user, k -> new HashMap<>()).put(rating.getItem(), rating);
    ratings.add(rating.getTimestamp());
  }

  synchronized List<Feedback> historyOf(Key user) {
    return List.copyOf(histories.getOrDefault(user, Map.of()).values());
  }

  synchronized void erase(Key user) {
    historyOf(user).forEach(this::outdate);
    histories.remove(user);
  }

  synchronized void outdate(Feedback rating) {
    erased.add(rating.getTimestamp());
  }

  synchronized void spoil(Key key) {
    spoiled.add(key.toString());
  }

  static String titleOf(@Nullable Item item) {
    return item == null ? DELETED : item.getTitle();
  }
}
