package io.medley.app.demo;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.SelectedItem;
import io.medley.tables.Printable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import org.jspecify.annotations.Nullable;

/** Simulated changes to a catalogue: chosen items are withdrawn, and come back later. */
final class Traffic {
  private static final int MOST_WITHDRAWN = 6;

  // Items beyond this are not remembered, so they do not come back; such a catalogue can spare
  // them.
  private static final long MEMORY_BYTES = Runtime.getRuntime().maxMemory() / 8;
  private static final int BYTES_PER_ITEM = 2_000;

  /**
   * One change.
   *
   * @param item null to delete it
   */
  record Change(Key key, @Nullable Item item, String story) {}

  private final Random random = new Random(0);
  private final Map<Key, Item> remembered = new HashMap<>();
  private final Deque<Key> withdrawn = new ArrayDeque<>();
  private long bytes;

  void remember(Key key, Item item) {
    bytes += BYTES_PER_ITEM + (long) Float.BYTES * item.getFeatures().size();
    if (bytes <= MEMORY_BYTES) {
      remembered.put(key, item);
    }
  }

  /** The next change, given the set that one of the catalogue's feeds shows now. */
  Optional<Change> next(String catalog, List<SelectedItem> chosen) {
    List<SelectedItem> present =
        chosen.stream()
            .filter(item -> !withdrawn.contains(new Key(catalog, item.getId())))
            .toList();
    if (present.isEmpty() || random.nextInt(MOST_WITHDRAWN) < withdrawn.size() - 1) {
      return Optional.ofNullable(withdrawn.poll()).map(this::restore);
    }
    SelectedItem leaving = present.get(random.nextInt(present.size()));
    Key key = new Key(catalog, leaving.getId());
    if (remembered.containsKey(key)) {
      withdrawn.add(key);
    }
    return Optional.of(
        new Change(key, null, name(key.name(), leaving.getTitle()) + " is withdrawn"));
  }

  /** The title of an item, if it is remembered, or else its id. */
  String name(Key key) {
    Item item = remembered.get(key);
    return name(key.name(), item == null ? "" : item.getTitle());
  }

  static String name(String id, String title) {
    // An image's title is the end of its id, and other folders may hold the same name.
    return Printable.of(id.endsWith(title) ? id : title);
  }

  private Change restore(Key key) {
    Item item = Objects.requireNonNull(remembered.get(key));
    return new Change(key, item, name(key.name(), item.getTitle()) + " is available again");
  }
}
