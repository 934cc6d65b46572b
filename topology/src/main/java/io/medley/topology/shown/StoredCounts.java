package io.medley.topology.shown;

import io.medley.solvers.outcome.ItemCounts;
import io.medley.solvers.outcome.RateLearner;
import io.medley.solvers.outcome.Rates;
import io.medley.solvers.outcome.UserRow;
import io.medley.topology.plan.MessageFormat;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.store.PrefixedStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A catalogue's counts by item, and its sample of users. A change is first only noted in a journal,
 * so that an item that is shown all the time costs one write for many impressions.
 */
final class StoredCounts {
  private static final int LONGEST_JOURNAL = 2_000;

  /** The sample has a place for each value of so many bits. A place's first user keeps it. */
  private static final int PLACE_MASK = (1 << 15) - 1;

  private final PrefixedStore items;
  private final PrefixedStore rows;
  private final PrefixedStore journal;
  private final List<ToOwner.Shown> pending = new ArrayList<>();

  StoredCounts(PrefixedStore store) {
    items = store.in("items");
    rows = store.in("rows");
    journal = store.in("journal");
    journal.forEach((key, bytes) -> pending.add(MessageFormat.read(bytes, ToOwner.Shown.class)));
  }

  void add(ToOwner.Shown shown) {
    journal.put(keyOf(pending.size()), MessageFormat.write(shown));
    pending.add(shown);
    if (pending.size() == LONGEST_JOURNAL) {
      flush();
    }
  }

  boolean isEmpty() {
    return pending.isEmpty() && items.keyFrom("") == null;
  }

  /** Empties the journal into the counts. */
  void flush() {
    Map<String, ItemCounts> changes = new HashMap<>();
    pending.forEach(shown -> ItemCounts.addTo(changes, shown.change()));
    changes.forEach(
        (id, counts) -> {
          byte[] stored = items.get(id);
          if (stored != null) {
            counts.add(ItemCounts.fromBytes(stored));
          }
          items.put(id, counts.isEmpty() ? null : counts.toBytes());
        });
    pending.stream()
        .collect(
            Collectors.groupingBy(
                ToOwner.Shown::pseudonym, LinkedHashMap::new, Collectors.toList()))
        .forEach(this::addToSample);
    IntStream.range(0, pending.size()).forEach(number -> journal.put(keyOf(number), null));
    pending.clear();
  }

  /** Reads what has been flushed. It is for a solver thread. */
  Rates learn(RateLearner learner) {
    items.forEach((id, bytes) -> learner.add(id, ItemCounts.fromBytes(bytes)));
    return learner.learn(
        reader -> rows.scan((place, bytes) -> reader.test(UserRow.fromBytes(bytes))));
  }

  private void addToSample(String pseudonym, List<ToOwner.Shown> changes) {
    String place = keyOf(HexFormat.fromHexDigits(pseudonym, 0, 4) & PLACE_MASK);
    byte[] stored = rows.get(place);
    UserRow row = stored == null ? new UserRow(pseudonym) : UserRow.fromBytes(stored);
    if (row.pseudonym().equals(pseudonym)) {
      changes.forEach(shown -> row.add(shown.change()));
      rows.put(place, row.isEmpty() ? null : row.toBytes());
    }
  }

  private static String keyOf(int number) {
    return HexFormat.of().toHexDigits((short) number);
  }
}
