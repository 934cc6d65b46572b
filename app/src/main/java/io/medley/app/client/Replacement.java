package io.medley.app.client;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.server.cluster.InputKeys;
import io.medley.server.cluster.Tail;
import io.medley.tables.ItemSource;
import io.medley.tables.Progress;
import io.medley.tables.ReadCounts;
import io.medley.topology.CatalogCopy;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.ScratchStore;
import io.medley.topology.store.StoredFormat;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Works out what makes a catalogue's items equal to a dump's, for {@code load --replace}. It keeps
 * both on disk, and never touches an item that somebody else has written since it began.
 */
final class Replacement implements AutoCloseable {
  private static final int WRITES_BETWEEN_LOOKS = 5_000;

  /** More deletions than one in so many items suggest a dump that was cut short. */
  private static final int ITEMS_FOR_A_DELETION = 5;

  private final Client client;
  private final String catalog;
  private final InputKeys keys;
  private final Tail items;
  private final Tail patches;
  private final ScratchStore scratch;
  private final PrefixedStore writtenByOthers;
  private final PrefixedStore toWrite;
  private final PrefixedStore toDelete;
  private long stored;
  private long added;
  private long changed;
  private long deleted;
  private long unchanged;
  private long leftAlone;
  private long handedOver;

  /** Notes where the input ends now. Whatever is written from now on is newer than the dump. */
  Replacement(Client client, String catalog) throws IOException {
    this.client = client;
    this.catalog = catalog;
    keys = client.keys();
    items = client.tail(client.topics().items());
    patches = client.tail(client.topics().patches());
    items.skipToEnd();
    patches.skipToEnd();
    scratch = ScratchStore.temporary();
    writtenByOthers = table("others");
    toWrite = table("write");
    toDelete = table("delete");
  }

  /**
   * Reads the whole dump and the catalogue, and writes nothing.
   *
   * @param loss is shown the catalogue's items, unless it is null
   */
  void compare(ItemSource dump, @Nullable FieldLoss loss, PrintWriter notes) throws IOException {
    if (!client.awaitService()) {
      throw new IOException(
          "--replace compares the file with what the service holds, and none is running; nothing is loaded");
    }
    CatalogCopy copy = new CatalogReader(client, catalog, table("copy")).items();
    lookForOtherWrites();
    Function<String, @Nullable Item> current = copy.itemsById();
    PrefixedStore inDump = table("dump");
    ReadCounts rows;
    try (Progress progress = Progress.bar("comparing")) {
      rows =
          dump.read(
              progress,
              (id, item) -> {
                inDump.mark(id, true);
                Item old = current.apply(id);
                compare(id, item, old);
                if (loss != null && old != null) {
                  loss.seeStored(id, old, item);
                }
              });
    }
    if (rows.skipped() > 0) {
      notes.println("warning: no item is deleted, since it might be that of a skipped row");
      return;
    }
    copy.forEachId(
        id -> {
          stored++;
          if (inDump.get(id) == null && !leavesAlone(id)) {
            toDelete.mark(id, true);
            deleted++;
            if (loss != null) {
              loss.seeStored(id, Objects.requireNonNull(current.apply(id)), null);
            }
          }
        });
  }

  /** Why the dump looks incomplete, if it does. */
  Optional<String> doubt() {
    return deleted * ITEMS_FOR_A_DELETION <= stored
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "the file lacks %,d of the catalogue's %,d items, which is over a fifth; if it is complete, give --allow-deletions",
                deleted,
                stored));
  }

  /** The items of the dump that are to be written. */
  ItemSource differing(ItemSource dump) {
    return new ItemSource() {
      @Override
      public String description() {
        return dump.description();
      }

      @Override
      public int dimension() {
        return dump.dimension();
      }

      @Override
      public ReadCounts read(Progress progress, BiConsumer<String, Item> sink) {
        long count =
            handOver(
                toWrite,
                added + changed,
                progress,
                (id, item) -> sink.accept(id, StoredFormat.ITEM.read(item)));
        return new ReadCounts(count, 0, List.of());
      }
    };
  }

  /** Deletes the items that the dump lacks, and returns when Kafka has that. */
  void deleteOthers() {
    try (TopicWriter<Item> writer = client.itemWriter();
        Progress progress = Progress.bar("deleting")) {
      deleted =
          handOver(
              toDelete, deleted, progress, (id, mark) -> writer.send(new Key(catalog, id), null));
      writer.flush();
    }
  }

  /** The counts, in words. */
  String describe() {
    String counts =
        String.format(
            Locale.ROOT,
            "%,d added, %,d changed, %,d deleted, %,d unchanged",
            added,
            changed,
            deleted,
            unchanged);
    return leftAlone == 0
        ? counts
        : String.format(
            Locale.ROOT, "%s, %,d written by others meanwhile and left alone", counts, leftAlone);
  }

  @Override
  public void close() {
    items.close();
    patches.close();
    scratch.close();
  }

  private void compare(String id, Item next, @Nullable Item current) {
    byte[] bytes = StoredFormat.ITEM.write(next);
    boolean same =
        current == null ? hasExpired(next) : current.equals(StoredFormat.ITEM.read(bytes));
    if (same) {
      unchanged++;
    } else if (!leavesAlone(id)) {
      toWrite.put(id, bytes);
      added += current == null ? 1 : 0;
      changed += current == null ? 0 : 1;
    }
  }

  private static boolean hasExpired(Item item) {
    return item.getExpiresAt() != null && item.getExpiresAt() <= System.currentTimeMillis();
  }

  /** Returns how many entries it gave to the writer. */
  private long handOver(
      PrefixedStore entries, long expected, Progress progress, BiConsumer<String, byte[]> writer) {
    handedOver = 0;
    entries.forEach(
        (id, entry) -> {
          if (handedOver % WRITES_BETWEEN_LOOKS == 0) {
            // This finds the load's own writes too, but no id comes twice.
            lookForOtherWrites();
            progress.reached((double) handedOver / expected);
          }
          if (!leavesAlone(id)) {
            writer.accept(id, entry);
            handedOver++;
          }
        });
    return handedOver;
  }

  private boolean leavesAlone(String id) {
    boolean newer = writtenByOthers.get(id) != null;
    leftAlone += newer ? 1 : 0;
    return newer;
  }

  private void lookForOtherWrites() {
    items.readToEnd(record -> noteWrite(keys.nameIn(catalog, record)));
    patches.readToEnd(
        record -> {
          String idAndHash = keys.nameIn(catalog, record);
          noteWrite(idAndHash == null ? null : idAndHash.replaceFirst("/[^/]*$", ""));
        });
  }

  private void noteWrite(@Nullable String id) {
    if (id != null) {
      writtenByOthers.mark(id, true);
    }
  }

  private PrefixedStore table(String name) {
    return new PrefixedStore(scratch, "").in(name);
  }
}
