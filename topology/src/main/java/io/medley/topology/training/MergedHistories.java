package io.medley.topology.training;

import io.medley.topology.learning.LearningInput;
import io.medley.topology.plan.PackedHistories;
import io.medley.topology.plan.ToOwner.PackedHistory;
import io.medley.topology.store.PrefixedStore;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.BiPredicate;
import org.apache.kafka.streams.KeyValue;
import org.apache.kafka.streams.state.KeyValueIterator;

/**
 * A catalogue's histories from all partitions of users, in the order of their pseudonyms. So the
 * model does not depend on which partitions run where.
 *
 * @param local the entries of the partitions that run here
 * @param fetched what the others have sent
 */
record MergedHistories(List<PrefixedStore> local, List<PackedHistory> fetched)
    implements LearningInput.Reactions {
  /** One source's next entry, whose key is without the source's prefix. */
  private record Head(
      String key, byte[] value, Iterator<KeyValue<String, byte[]>> rest, int prefixLength) {}

  @Override
  public void scan(BiPredicate<String, byte[]> reader) {
    Queue<Head> heads = new PriorityQueue<>(Comparator.comparing(Head::key));
    List<KeyValueIterator<String, byte[]>> open = new ArrayList<>();
    try {
      for (PrefixedStore store : local) {
        KeyValueIterator<String, byte[]> entries = store.entries();
        open.add(entries);
        addNext(heads, entries, store.prefix().length());
      }
      addNext(heads, PackedHistories.entries(fetched), 0);
      for (Head head = heads.poll();
          head != null && reader.test(head.key(), head.value());
          head = heads.poll()) {
        addNext(heads, head.rest(), head.prefixLength());
      }
    } finally {
      open.forEach(KeyValueIterator::close);
    }
  }

  private static void addNext(
      Queue<Head> heads, Iterator<KeyValue<String, byte[]>> entries, int prefixLength) {
    if (entries.hasNext()) {
      KeyValue<String, byte[]> entry = entries.next();
      heads.add(new Head(entry.key.substring(prefixLength), entry.value, entries, prefixLength));
    }
  }
}
