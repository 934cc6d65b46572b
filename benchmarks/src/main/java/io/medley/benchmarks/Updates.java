package io.medley.benchmarks;

import io.medley.app.client.TopicWriter;
import io.medley.schemas.Features;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.solvers.catalog.CatalogItem;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;

/** Upserts to one catalogue. Each gives a random item a new vector, and keeps its labels. */
final class Updates {
  static final String CATALOG = "films";
  static final int ITEMS = 100_000;
  private static final int MOST_BACKLOG = 100_000;
  private static final long TICK_NANOS = 5_000_000;

  private final List<CatalogItem> films = Data.read(Data.FILMS);
  private final Random random = new Random(1);
  private final Set<String> deleted = ConcurrentHashMap.newKeySet();
  private final TopicWriter<Item> writer;
  private final Lag lag;

  Updates(TopicWriter<Item> writer, Lag lag) {
    this.writer = writer;
    this.lag = lag;
  }

  void load() {
    load(ITEMS);
  }

  void load(int items) {
    for (int id = 0; id < items; id++) {
      send(id);
    }
    drain();
  }

  /** Deletes an item for good. */
  void delete(String id) {
    deleted.add(id);
    writer.send(new Key(CATALOG, id), null);
  }

  /** Updates that are being sent in the background. */
  interface Flow extends AutoCloseable {
    @Override
    void close() throws ExecutionException, InterruptedException;
  }

  /** Sends at a steady rate until the flow is closed. */
  Flow flow(int perSecond) {
    AtomicBoolean done = new AtomicBoolean();
    FutureTask<Boolean> traffic =
        new FutureTask<>(
            () -> {
              while (!done.get()) {
                steadily(perSecond, 3);
              }
              return true;
            });
    new Thread(traffic).start();
    return () -> {
      done.set(true);
      traffic.get();
    };
  }

  /** Sends at a steady rate, and returns the lag at each second. */
  List<Long> steadily(int perSecond, int seconds) {
    List<Long> lags = new ArrayList<>();
    long start = System.nanoTime();
    for (long sent = 0; sent < (long) perSecond * seconds; ) {
      LockSupport.parkNanos(TICK_NANOS);
      for (long due = (System.nanoTime() - start) * perSecond / 1_000_000_000; sent < due; sent++) {
        send(random.nextInt(ITEMS));
      }
      if (sent / perSecond > lags.size()) {
        lags.add(lag.records());
      }
    }
    drain();
    return lags;
  }

  /**
   * Keeps a bounded backlog for so long, and returns the records a second until all were committed.
   */
  double flatOut(int seconds) {
    long start = System.nanoTime();
    long sent = 0;
    while (System.nanoTime() - start < seconds * 1_000_000_000L) {
      for (long room = MOST_BACKLOG - lag.records(); room > 0; room--, sent++) {
        send(random.nextInt(ITEMS));
      }
      LockSupport.parkNanos(20 * TICK_NANOS);
    }
    drain();
    return sent * 1e9 / (double) (System.nanoTime() - start);
  }

  /** Waits until the service has taken in all that was sent to it. */
  void drain() {
    writer.flush();
    lag.awaitNone();
  }

  private void send(int id) {
    CatalogItem next = Data.near(films.get(id % films.size()), id, random);
    if (!deleted.contains(next.id())) {
      Item item = Records.withDefaults(Item.class);
      item.setTitle("Film " + id);
      item.setLabels(next.labels());
      item.setFeatures(Features.of(next.features()));
      writer.send(new Key(CATALOG, next.id()), item);
    }
  }
}
