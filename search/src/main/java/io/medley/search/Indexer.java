package io.medley.search;

import io.medley.solvers.catalog.Entry;
import io.medley.solvers.catalog.ItemNumbers;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.lucene.index.BinaryDocValues;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.Term;
import org.apache.lucene.store.ByteBuffersDirectory;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.MMapDirectory;
import org.apache.lucene.store.NoLockFactory;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Writes the index, and takes it from one snapshot to another by the items whose text differs. The
 * catalogue is the truth: an index that is found on disk only saves work, and is compared with it
 * item by item. It is for one thread, and of no more use once it has failed.
 */
final class Indexer implements Closeable {
  /** Raise it whenever an item's document changes. An index of another format is built anew. */
  private static final Map<String, String> FORMAT = Map.of("format", "1");

  /** It is committed once one in so many items has been written, which a restart would redo. */
  private static final int COMMIT_AFTER_ONE_IN = 10;

  private static final int FEWEST_WORTH_A_COMMIT = 1_000;

  private final @Nullable Path folder;
  private final Function<String, @Nullable String> descriptions;
  private final Directory directory;
  private final IndexWriter writer;
  private @Nullable Edition last;
  private int uncommitted;

  /** By number in the last edition, the {@link ItemText#fingerprint}; 0 where there is no item. */
  private long[] fingerprints = new long[0];

  /** The index in this folder, or else an empty one in the heap. */
  Indexer(@Nullable Path folder, Function<String, @Nullable String> descriptions)
      throws IOException {
    this.folder = folder;
    this.descriptions = descriptions;
    if (folder != null && !holdsUsableIndex(folder)) {
      IOUtils.rm(folder);
    }
    directory = folder == null ? new ByteBuffersDirectory() : directoryIn(folder);
    writer =
        new IndexWriter(
            directory,
            new IndexWriterConfig().setCommitOnClose(false).setMaxFullFlushMergeWaitMillis(0));
  }

  /** The edition for these items, which stays open until the next is made. */
  Edition follow(ItemNumbers items) throws IOException {
    Edition before = last;
    BitSet slots = new BitSet();
    if (before == null) {
      fingerprints = new long[items.capacity()];
      takeOverStored(items);
      slots.set(0, items.count());
    } else {
      slots = before.items.snapshot().versions().differences(items.snapshot().versions());
      removeThoseGone(before.items, items, slots);
      renumber(before.items, items);
    }
    for (int slot : slots.get(0, items.count()).stream().toArray()) {
      put(items.inSlot(slot), items.get(items.inSlot(slot)));
    }
    if (folder != null
        && uncommitted >= Math.max(FEWEST_WORTH_A_COMMIT, items.count() / COMMIT_AFTER_ONE_IN)) {
      commit(before == null);
    }
    Edition next = new Edition(items, reopen(before), before);
    last = next;
    if (before != null) {
      before.release();
    }
    return next;
  }

  /** Leaves the last commit on disk. Searches that are under way still finish. */
  @Override
  public void close() throws IOException {
    Edition open = last;
    last = null;
    IOUtils.close(open == null ? null : open::release, writer, directory);
  }

  private static Directory directoryIn(Path folder) throws IOException {
    return new MMapDirectory(folder, NoLockFactory.INSTANCE);
  }

  private static boolean holdsUsableIndex(Path folder) {
    try (Directory files = directoryIn(folder);
        DirectoryReader stored = DirectoryReader.open(files)) {
      for (LeafReaderContext segment : stored.leaves()) {
        segment.reader().checkIntegrity();
      }
      return stored.getIndexCommit().getUserData().equals(FORMAT);
    } catch (IOException | IllegalArgumentException missingDamagedOrOfAnotherLucene) {
      return false;
    }
  }

  /** Reads the fingerprints of the stored documents, and deletes those whose items have left. */
  private void takeOverStored(ItemNumbers items) throws IOException {
    try (DirectoryReader stored = DirectoryReader.open(writer)) {
      for (LeafReaderContext segment : stored.leaves()) {
        Bits live = segment.reader().getLiveDocs();
        BinaryDocValues ids = DocValues.getBinary(segment.reader(), ItemText.KEY);
        NumericDocValues hashes = DocValues.getNumeric(segment.reader(), ItemText.FINGERPRINT);
        for (int doc = 0; doc < segment.reader().maxDoc(); doc++) {
          if ((live == null || live.get(doc))
              && ids.advanceExact(doc)
              && hashes.advanceExact(doc)) {
            String id = ids.binaryValue().utf8ToString();
            int item = items.find(id);
            if (item < 0) {
              delete(id);
            } else {
              fingerprints[item] = hashes.longValue();
            }
          }
        }
      }
    }
  }

  /**
   * Most of a search's steps cost as much for a small segment as for a large one. So a build, which
   * leaves many and has no searches to hold up, merges them first.
   */
  private void commit(boolean isBuild) throws IOException {
    if (isBuild) {
      writer.forceMerge(1);
    }
    writer.setLiveCommitData(FORMAT.entrySet());
    writer.commit();
    uncommitted = 0;
  }

  private void delete(String id) throws IOException {
    writer.deleteDocuments(new Term(ItemText.KEY, id));
    uncommitted++;
  }

  private void removeThoseGone(ItemNumbers before, ItemNumbers items, BitSet slots)
      throws IOException {
    for (int slot : slots.get(0, before.count()).stream().toArray()) {
      String id = before.id(before.inSlot(slot));
      if (items.find(id) < 0) {
        delete(id);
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
    uncommitted += fingerprints[item] == fingerprint ? 0 : 1;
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
