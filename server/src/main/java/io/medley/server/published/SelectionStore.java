package io.medley.server.published;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.Records;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import io.medley.topology.TopologySettings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The latest selection of every key, on disk, with the offsets that have been read. It is only a
 * copy of the topic, so whenever it cannot be trusted it is thrown away.
 */
public final class SelectionStore implements AutoCloseable {
  /** How many versions of a shared set are remembered. */
  public static final int HISTORY = 100;

  // Raise it when the layout or the JSON of a selection changes.
  private static final String FORMAT = "3";
  private static final int MOST_NAMED_CHANGES = 20;

  private static final String SHARED = "s";
  private static final String PERSONAL = "p";
  private static final String STEP = "h";
  private static final String OFFSET = "o";
  private static final String SOURCE = "#source";
  private static final String CURRENT_AT = "#current";

  private final DiskMap disk;

  private SelectionStore(DiskMap disk) {
    this.disk = disk;
  }

  /**
   * Opens the copy, or starts an empty one.
   *
   * @param topicId tells the topic from an earlier one of the same name
   * @param longestGap an older copy is rebuilt, as Kafka may have dropped tombstones that it missed
   */
  static SelectionStore open(
      Path folder, TopologySettings settings, String topicId, Duration longestGap, long now)
      throws IOException {
    byte[] source = (FORMAT + " " + topicId).getBytes(UTF_8);
    try {
      SelectionStore kept = new SelectionStore(new DiskMap(folder, settings));
      if (Arrays.equals(source, kept.disk.get(SOURCE))
          && now - kept.number(CURRENT_AT) <= longestGap.toMillis()) {
        return kept;
      }
      kept.close();
    } catch (IOException e) {
      LoggerFactory.getLogger(SelectionStore.class).warn("Rebuilding: {}", e.getMessage());
    }
    Utils.delete(folder.toFile());
    DiskMap empty = new DiskMap(folder, settings);
    empty.write(Map.of(SOURCE, source, CURRENT_AT, bytes(now)));
    return new SelectionStore(empty);
  }

  /** The key's own set, or null. */
  public @Nullable Published get(SelectionKey key) {
    byte[] stored = disk.get(place(key));
    return stored == null ? null : Published.fromBytes(stored);
  }

  /**
   * Visits shared sets in key order until the visitor returns false.
   *
   * @param prefix starts every key that is wanted, and is left off what the visitor is given
   */
  public void shared(String prefix, String after, BiPredicate<String, Published> visitor) {
    disk.scan(SHARED + prefix, after, (key, set) -> visitor.test(key, Published.fromBytes(set)));
  }

  /** Visits a feed's personal sets, by user. */
  public void personal(SelectionKey feed, String after, BiPredicate<String, Published> visitor) {
    disk.scan(
        PERSONAL + feed.shared() + "/",
        after,
        (user, set) -> visitor.test(user, Published.fromBytes(set)));
  }

  /** Whether any user has a set of any feed of the catalogue. */
  public boolean hasPersonalSets(String catalog) {
    AtomicBoolean found = new AtomicBoolean();
    disk.scan(
        PERSONAL + catalog + "/",
        "",
        (key, set) -> {
          found.set(true);
          return false;
        });
    return found.get();
  }

  /** Visits the JSON summaries of a shared set's versions after this one, oldest first. */
  public void history(SelectionKey feed, long after, BiPredicate<Long, byte[]> visitor) {
    Published current = get(feed.shared());
    // Starting any earlier would walk over the deletion of every version since the last compaction.
    long forgotten = current == null ? 0 : current.version() - HISTORY;
    disk.scan(
        STEP + feed.shared() + "/",
        padded(Math.max(after, forgotten)),
        (version, step) -> visitor.test(Long.valueOf(version), step));
  }

  /** Where to go on reading a partition. */
  long offset(int partition) {
    return number(OFFSET + partition);
  }

  PendingChanges batch() {
    return new PendingChanges();
  }

  @Override
  public void close() {
    disk.close();
  }

  /** Changes that are written together. */
  final class PendingChanges {
    private final Map<String, byte @Nullable []> changes = new HashMap<>();

    /** Returns the selection as it will be served. A null selection deletes the key. */
    @Nullable Published put(SelectionKey key, @Nullable Selection selection, long at) {
      if (selection == null) {
        changes.put(place(key), null);
        if (key.user() == null) {
          forgetHistory(key, Long.MAX_VALUE);
        }
        return null;
      }
      if (key.user() == null) {
        Selection last = lastOf(key);
        // Versions go back when the service's state is restored from a backup.
        boolean restored = last.getVersion() > selection.getVersion();
        forgetHistory(key, restored ? Long.MAX_VALUE : selection.getVersion() - HISTORY);
        changes.put(step(key, selection.getVersion()), summary(last.getItems(), selection, at));
      }
      Published published = Published.of(selection, at);
      changes.put(place(key), published.toBytes());
      return published;
    }

    void advanceOffset(int partition, long offset) {
      changes.put(OFFSET + partition, bytes(offset));
    }

    void write(long now) {
      changes.put(CURRENT_AT, bytes(now));
      disk.write(changes);
    }

    /** An empty set of version 0 if there is none. */
    private Selection lastOf(SelectionKey key) {
      String place = place(key);
      byte[] last = changes.containsKey(place) ? changes.get(place) : disk.get(place);
      return last == null
          ? Records.withDefaults(Selection.class)
          : RecordJson.read(Published.fromBytes(last).json(), Selection.class);
    }

    private void forgetHistory(SelectionKey key, long upTo) {
      String first = step(key, 0);
      String last = step(key, Math.max(0, upTo));
      changes.keySet().removeIf(step -> step.compareTo(first) >= 0 && step.compareTo(last) <= 0);
      history(
          key,
          0,
          (version, step) -> {
            if (version <= upTo) {
              changes.put(step(key, version), null);
            }
            return version < upTo;
          });
    }
  }

  private static byte[] summary(List<SelectedItem> before, Selection selection, long at) {
    ObjectNode step =
        RecordJson.toTree(selection)
            .retain("version", "value", "upperBound", "solveMillis", "trigger", "catalogSize")
            .put("at", at);
    step.set("came", missing(selection.getItems(), before));
    step.set("went", missing(before, selection.getItems()));
    return step.toString().getBytes(UTF_8);
  }

  private static ArrayNode missing(List<SelectedItem> items, List<SelectedItem> from) {
    Set<String> present = from.stream().map(SelectedItem::getId).collect(Collectors.toSet());
    ArrayNode missing = JsonNodeFactory.instance.arrayNode();
    items.stream()
        .filter(item -> !present.contains(item.getId()))
        .limit(MOST_NAMED_CHANGES)
        .forEach(item -> missing.addObject().put("id", item.getId()).put("title", item.getTitle()));
    return missing;
  }

  private static String place(SelectionKey key) {
    return (key.user() == null ? SHARED : PERSONAL) + key;
  }

  private static String step(SelectionKey key, long version) {
    return STEP + key + "/" + padded(version);
  }

  private static String padded(long version) {
    return String.format(Locale.ROOT, "%019d", version);
  }

  private long number(String key) {
    byte[] stored = disk.get(key);
    return stored == null ? 0 : ByteBuffer.wrap(stored).getLong();
  }

  private static byte[] bytes(long number) {
    return ByteBuffer.allocate(Long.BYTES).putLong(number).array();
  }
}
