package io.medley.topology.view;

import io.medley.embedders.Markup;
import io.medley.schemas.Text;
import io.medley.search.SearchIndex;
import io.medley.solvers.Internal;
import io.medley.solvers.catalog.ItemNumbers;
import io.medley.solvers.personal.Keywords;
import io.medley.topology.view.CatalogRequests.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This instance's keyword indexes. A catalogue gets one when it is first searched here, and keeps
 * it until it leaves or has not been searched for a day. Each follows its catalogue in the
 * background, so that a search waits only for the latest writes. Any thread may use it.
 */
@Internal
@SuppressWarnings("FutureReturnValueIgnored") // A failed index is built anew by the next search.
public final class SearchIndexes implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SearchIndexes.class);
  private static final Duration BETWEEN_ROUNDS = Duration.ofSeconds(1);
  private static final Duration WAIT_FOR_A_BUILD = Duration.ofSeconds(5);
  private static final Duration KEPT_WITHOUT_A_SEARCH = Duration.ofDays(1);

  /** A catalogue that is back by then, as after an aborted transaction, keeps its index. */
  private static final Duration KEPT_WITHOUT_ITS_CATALOGUE = Duration.ofSeconds(10);

  private final Function<String, @Nullable Source> sources;
  private final Supplier<@Nullable Path> folder;
  private final Map<String, Kept> indexes = new HashMap<>();
  private @Nullable ScheduledExecutorService upkeep;
  private long made;
  private boolean closed;

  /**
   * There are none yet.
   *
   * @param sources gives what holds a catalogue here now, or null
   * @param folder gives the folder for the indexes' files; null keeps them in the heap
   */
  public SearchIndexes(
      Function<String, @Nullable Source> sources, Supplier<@Nullable Path> folder) {
    this.sources = sources;
    this.folder = folder;
  }

  /** A text to search the catalogue for; null if its index is still being built after a while. */
  @Nullable Keywords keywords(Source catalog, String text) {
    Kept kept = keptFor(catalog);
    Keywords keywords = kept.index.keywords(text);
    try {
      if (!kept.index.isBuilt()) {
        kept.follow().get(WAIT_FOR_A_BUILD.toNanos(), TimeUnit.NANOSECONDS);
      }
      return keywords;
    } catch (TimeoutException stillBuilding) {
      return null;
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(e.getCause());
    }
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (upkeep != null) {
      upkeep.shutdownNow();
    }
    indexes.values().forEach(kept -> kept.index.close());
    indexes.clear();
  }

  private synchronized Kept keptFor(Source catalog) {
    if (closed) {
      throw new InvalidStateStoreException("the service is stopping");
    }
    Path all = folder.get();
    if (upkeep == null) {
      deleteWhatAKillLeft(all);
      upkeep = Executors.newSingleThreadScheduledExecutor(SearchIndexes::newThread);
      long nanos = BETWEEN_ROUNDS.toNanos();
      upkeep.scheduleWithFixedDelay(this::keepUp, nanos, nanos, TimeUnit.NANOSECONDS);
    }
    Kept kept =
        indexes.computeIfAbsent(
            catalog.name(),
            name -> new Kept(catalog, all == null ? null : all.resolve(Long.toString(made++))));
    kept.source = catalog;
    kept.searchedAt = System.nanoTime();
    kept.seenAt = kept.searchedAt;
    return kept;
  }

  private void keepUp() {
    Map<String, Kept> all;
    synchronized (this) {
      all = Map.copyOf(indexes);
    }
    all.forEach(
        (name, kept) -> {
          try {
            kept.catchUpWith(sources.apply(name));
          } catch (InvalidStateStoreException moving) {
            LOG.debug("{} is moving, so its search index waits", Text.quoted(name));
          } catch (RuntimeException e) {
            LOG.warn("The search index of {} could not be kept up", Text.quoted(name), e);
          }
          if (removeIfUnwanted(name, kept)) {
            kept.index.close();
          }
        });
  }

  private synchronized boolean removeIfUnwanted(String name, Kept kept) {
    long now = System.nanoTime();
    return (now - kept.seenAt > KEPT_WITHOUT_ITS_CATALOGUE.toNanos()
            || now - kept.searchedAt > KEPT_WITHOUT_A_SEARCH.toNanos())
        && indexes.remove(name, kept);
  }

  private static void deleteWhatAKillLeft(@Nullable Path all) {
    try {
      Utils.delete(all == null ? null : all.toFile());
    } catch (IOException e) {
      LOG.warn("Old search indexes in {} could not be deleted: {}", all, e.toString());
    }
  }

  private static Thread newThread(Runnable work) {
    Thread thread = new Thread(work, "medley-search-upkeep");
    thread.setDaemon(true);
    return thread;
  }

  /** One catalogue's index. */
  private static final class Kept {
    final SearchIndex index;
    volatile Source source;
    volatile long searchedAt;
    volatile long seenAt;
    private CompletableFuture<Void> following = CompletableFuture.completedFuture(null);

    Kept(Source first, @Nullable Path folder) {
      source = first;
      Function<String, @Nullable String> descriptions = this::description;
      index =
          folder == null
              ? SearchIndex.inMemory(descriptions)
              : SearchIndex.in(folder, descriptions);
    }

    /** Null says that the catalogue is not here now. */
    void catchUpWith(@Nullable Source present) {
      if (present != null) {
        source = present;
        seenAt = System.nanoTime();
        if (index.isBuilt()) {
          follow();
        }
      }
    }

    /** Has the index catch up with what requests see, unless it is catching up already. */
    CompletableFuture<Void> follow() {
      Source now = source;
      ItemNumbers items = now.requestIndex().get(0, now::take).numbers();
      synchronized (this) {
        if (following.isDone()) {
          following = index.follow(items);
        }
        return following;
      }
    }

    private @Nullable String description(String id) {
      String text = source.description(id);
      return text == null ? null : Markup.strip(text);
    }
  }
}
