package io.medley.search;

import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.ItemNumbers;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Objects;
import java.util.function.Function;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.Term;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.store.NoLockFactory;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Writes the index, and takes it from one snapshot to another by the items whose text differs.
 * Nothing is committed, since the catalogue is the truth. It is for one thread, and of no more use
 * once it has failed.
 */
final class Indexer implements Closeable {
  private final @Nullable Path folder;
  private final Function<String, @Nullable String> descriptions;
  private final Directory directory;
  private final IndexWriter writer;
  private @Nullable Edition last;

  /** By number in the last edition, the {@link ItemText#fingerprint}; 0 where there is no item. */
  private long[] fingerprints = new long[0];

  /** An empty index in this folder, or else in the heap. */
  Indexer(@Nullable Path folder, Function<String, @Nullable String> descriptions)
      throws IOException {
    this.folder = folder;
    this.descriptions = descriptions;
    directory =
        folder == null
            ? new ByteBuffersDirectory()
            : new MMapDirectory(folder, NoLockFactory.INSTANCE);
    writer =
        new IndexWriter(
            directory,
            new IndexWriterConfig()
                .setOpenMode(IndexWriterConfig.OpenMode.CREATE)
                .setCommitOnClose(false)
                .setMaxFullFlushMergeWaitMillis(0));
  }

  /** The edition for these items, which stays open until the next is made. */
  Edition follow(ItemNumbers items) throws IOException {
    Edition before = last;
    BitSet slots = new BitSet();
    if (before == null) {
      fingerprints = new long[items.capacity()];
      slots.set(0, items.count());
    } else {
      slots = before.items.snapshot().versions().differences(items.snapshot().versions());
      removeThoseGone(before.items, items, slots);
      renumber(before.items, items);
    }
    for (int slot : slots.get(0, items.count()).stream().toArray()) {

      put(items.inSlot(slot), items.get(items.inSlot(slot)));
    }
    Edition next = new Edition(items, reopen(before), before);
    last = next;
    if (before != null) {
      before.release();
    }
    return next;
  }

  /** Deletes the index. Searches that are under way still finish. */
  @Override
  public void close() throws IOException {
    Edition open = last;
    last = null;
    IOUtils.close(
        open == null ? null : open::release,
        writer,
        directory,
        folder == null ? null : () -> IOUtils.rm(folder));
  }

  private void removeThoseGone(ItemNumbers before, ItemNumbers items, BitSet slots)
      throws IOException {
    for (int slot : slots.get(0, before.count()).stream().toArray()) {
      String id = before.id(before.inSlot(slot));
      if (items.find(id) < 0) {
        writer.deleteDocuments(new Term(ItemText.KEY, id));
        fingerprints[before.inSlot(slot)] = 0;
      }
    }
  }

  private void renumber(ItemNumbers before, ItemNumbers items) {
    if (!items.sharesNumbersWith(before)) {
      long[] moved = new long[items.capacity()];
      for (int old = 0; old < before.size(); old++) {
        if (fingerprints[old] != 0) {
          moved[items.find(before.id(old))] = fingerprints[old];
        }
      }
      fingerprints = moved;
    }
  }

  private void put(int item, Entry entry) throws IOException {
    ItemText text =
        ItemText.of(entry, Objects.requireNonNullElse(descriptions.apply(entry.id()), ""));
    long fingerprint = text.fingerprint();
    if (fingerprints[item] == 0) {
      writer.addDocument(text.toDocument());
    } else if (fingerprints[item] != fingerprint) {
      writer.updateDocument(new Term(ItemText.KEY, entry.id()), text.toDocument());
    }
    fingerprints[item] = fingerprint;
  }

  private DirectoryReader reopen(@Nullable Edition before) throws IOException {
    if (before == null) {
      return DirectoryReader.open(writer);
    }
    DirectoryReader changed = DirectoryReader.openIfChanged(before.reader, writer);
    if (changed == null) {
      before.reader.incRef();
    }
    return Objects.requireNonNullElse(changed, before.reader);
  }
}
