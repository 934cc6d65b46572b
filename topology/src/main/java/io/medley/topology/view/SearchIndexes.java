package io.medley.topology.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.embedders.Markup;
import io.medley.embedders.Readability;
import io.medley.schemas.Text;
import io.medley.search.SearchIndex;
import io.medley.solvers.Internal;
import io.medley.solvers.catalog.ItemNumbers;
import io.medley.solvers.personal.Keywords;
import io.medley.topology.view.CatalogRequests.Source;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * This instance's keyword indexes. A catalogue gets one when it is first searched here, and keeps
 * it, also over a restart, until it leaves or has not been searched for a day. Each follows its
 * catalogue in the background, so that a search waits only for the latest writes. Any thread may
 * use it.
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

  /** After a start, a catalogue's stores may take this long to restore. */
  private static final Duration KEPT_AFTER_A_START = Duration.ofMinutes(30);

  /** The file beside each index that names its catalogue. */
  private static final String NAME = "catalog";

  private final Function<String, @Nullable Source> sources;
  private final Map<String, Kept> indexes = new HashMap<>();
  private @Nullable ScheduledExecutorService upkeep;
  private @Nullable Path folder;
  private boolean closed;

  /**
   * There are none yet.
   *
   * @param sources gives what holds a catalogue here now, or null
   */
  public SearchIndexes(Function<String, @Nullable Source> sources) {
    this.sources = sources;
  }

  /**
   * Keeps further indexes in this folder, and not in the heap. Those that are there already catch
   * up as soon as their catalogues are here, ahead of the first search.
   */
  public synchronized void keepIn(Path all) {
    folder = all;
    File[] found = closed ? null : all.toFile().listFiles();
    for (File one : Objects.requireNonNullElse(found, new File[0])) {
      try {
        kept(Files.readString(one.toPath().resolve(NAME)));
      } catch (IOException halfWritten) {
        delete(one.toPath());
      }
    }
  }

  /** A text to search the catalogue for; null if its index is still being built after a while. */
  @Nullable Keywords keywords(Source catalog, String text) {
    Kept kept = keptFor(catalog);
    Keywords keywords = kept.index.keywords(text, Readability::isEnglish);
    try {
      if (!kept.index.isBuilt()) {
        kept.follow(catalog).get(WAIT_FOR_A_BUILD.toNanos(), TimeUnit.NANOSECONDS);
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
    Kept kept = kept(catalog.name());
    kept.see(catalog);
    kept.searchedAt = System.nanoTime();
    return kept;
  }

  private Kept kept(String name) {
    if (upkeep == null) {
      upkeep = Executors.newSingleThreadScheduledExecutor(SearchIndexes::newThread);
      upkeep.scheduleWithFixedDelay(
          this::keepUp, 0, BETWEEN_ROUNDS.toNanos(), TimeUnit.NANOSECONDS);
    }
    return indexes.computeIfAbsent(name, unused -> new Kept(folderOf(name)));
  }

  /** A catalogue's name may be no file's, so its folder is named by a hash. */
  private @Nullable Path folderOf(String name) {
    if (folder == null) {
      return null;
    }
    Path own = folder.resolve(UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString());
    try {
      Files.writeString(Files.createDirectories(own).resolve(NAME), name);
    } catch (IOException e) {
      throw new UncheckedIOException("the search index cannot be written", e);
    }
    return own;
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
          removeIfUnwanted(name, kept);
        });
  }

  private synchronized void removeIfUnwanted(String name, Kept kept) {
    long now = System.nanoTime();
    Duration withoutCatalog = kept.source == null ? KEPT_AFTER_A_START : KEPT_WITHOUT_ITS_CATALOGUE;
    boolean unwanted =
        now - kept.seenAt > withoutCatalog.toNanos()
            || now - kept.searchedAt > KEPT_WITHOUT_A_SEARCH.toNanos();
    if (unwanted && indexes.remove(name, kept)) {
      kept.index.close();
      delete(kept.folder);
    }
  }

  private static void delete(@Nullable Path index) {
    try {
      Utils.delete(index == null ? null : index.toFile());
    } catch (IOException e) {
      LOG.warn("The search index in {} could not be deleted: {}", index, e.toString());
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
    final @Nullable Path folder;

    /** Null until the catalogue has been seen. */
    volatile @Nullable Source source;

    volatile long searchedAt = System.nanoTime();
    volatile long seenAt = System.nanoTime();
    private CompletableFuture<Void> following = CompletableFuture.completedFuture(null);

    Kept(@Nullable Path folder) {
      this.folder = folder;
      Function<String, @Nullable String> descriptions = this::description;
      index =
          folder == null
              ? SearchIndex.inMemory(descriptions)
              : SearchIndex.in(folder.resolve("index"), descriptions);
    }

    void see(Source present) {
      source = present;
      seenAt = System.nanoTime();
    }

    /** Null says that the catalogue is not here now. */
    void catchUpWith(@Nullable Source present) {
      if (present != null) {
        boolean isFirstSight = source == null;
        see(present);
        if (isFirstSight || index.isBuilt()) {
          follow(present);
        }
      }
    }

    /** Has the index catch up with what requests see, unless it is catching up already. */
    CompletableFuture<Void> follow(Source now) {
      ItemNumbers items = now.requestIndex().get(0, now::take).numbers();
      synchronized (this) {
        if (following.isDone()) {
          following = index.follow(items);
        }
        return following;
      }
    }

    private @Nullable String description(String id) {
      String text = Objects.requireNonNull(source).description(id);
      return text == null ? null : Markup.strip(text);
    }
  }
}
