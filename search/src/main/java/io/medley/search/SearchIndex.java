package io.medley.search;

import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import io.medley.solvers.catalog.ItemNumbers;
import io.medley.solvers.personal.Keywords;
import io.medley.solvers.personal.retrieve.KeywordSearch;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.lucene.store.AlreadyClosedException;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The words of one catalogue's items. The first search builds it, and each later one brings it up
 * to date with its recommender's items, at the cost of those that have changed. Any number of
 * threads may search at once.
 *
 * <pre>{@code
 * try (SearchIndex index = SearchIndex.inMemory(descriptions::get)) {
 *   Solution found = recommender.recommend(Request.EMPTY.keywords(index.keywords("green tea")));
 * }
 * }</pre>
 */
public final class SearchIndex implements AutoCloseable {
  private static final int SECONDS_IDLE = 10;

  private final @Nullable Path folder;
  private final Function<String, @Nullable String> descriptions;

  /** Searches may be interrupted, which would ruin the index, so a thread of its own writes it. */
  private final ThreadPoolExecutor thread =
      new ThreadPoolExecutor(
          0,
          1,
          SECONDS_IDLE,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          SearchIndex::newThread);

  private @Nullable Indexer indexer;
  private volatile @Nullable Edition latest;
  private volatile boolean closed;

  private SearchIndex(@Nullable Path folder, Function<String, @Nullable String> descriptions) {
    this.folder = folder;
    this.descriptions = descriptions;
  }

  /**
   * An index in the heap.
   *
   * @param descriptions gives the plain text that describes the item with an id, or null. Another
   *     thread asks it, during a search, about the items that have been put since the last
   */
  public static SearchIndex inMemory(Function<String, @Nullable String> descriptions) {
    return new SearchIndex(null, descriptions);
  }

  /**
   * The same, but in files. It takes the folder for itself. An index that was left there is used
   * again, but for the items whose text has changed since.
   */
  public static SearchIndex in(Path folder, Function<String, @Nullable String> descriptions) {
    return new SearchIndex(folder, descriptions);
  }

  /**
   * A text to search for, as a person typed it.
   *
   * @throws InvalidValueException if it is blank, or longer than {@link Keywords#MAX_LENGTH}
   */
  public Keywords keywords(String text) {
    return keywords(text, word -> false);
  }

  /**
   * The same, with a dictionary. A word that no item has is less likely to be a slip if the
   * dictionary has it: "fridge" is no "fringe" or "bridge".
   */
  @Internal
  public Keywords keywords(String text, Predicate<String> dictionary) {
    if (text.isBlank()) {
      throw InvalidValueException.missing("query", "query must hold more than spaces");
    } else if (text.length() > Keywords.MAX_LENGTH) {
      throw InvalidValueException.outOfRange(
          "query", "query has more than " + Keywords.MAX_LENGTH + " characters");
    }
    return items -> search(items, text, dictionary);
  }

  /** Begins to bring the index up to date with these items, so that no search has to wait. */
  @Internal
  public CompletableFuture<Void> follow(ItemNumbers items) {
    return acquire(items).thenAccept(Edition::release);
  }

  /** Whether it has been built, so that a search waits only for recent changes. */
  @Internal
  public boolean isBuilt() {
    return latest != null;
  }

  /** Lets go of the index, and waits for that. Searches that have begun still finish. */
  @Override
  public void close() {
    closed = true;
    CompletableFuture.runAsync(this::discard, thread).join();
  }

  private KeywordSearch search(ItemNumbers items, String text, Predicate<String> dictionary) {
    Edition edition = await(acquire(items));
    try {
      return new TextSearch(edition, text, dictionary);
    } catch (RuntimeException e) {
      edition.release();
      throw e;
    }
  }

  private CompletableFuture<Edition> acquire(ItemNumbers items) {
    Edition ready = acquireIfLatest(items);
    return ready == null
        ? CompletableFuture.supplyAsync(() -> acquireOrMake(items), thread)
        : CompletableFuture.completedFuture(ready);
  }

  private @Nullable Edition acquireIfLatest(ItemNumbers items) {
    Edition edition = latest;
    return edition != null && edition.items.equals(items) && edition.tryAcquire() ? edition : null;
  }

  private Edition acquireOrMake(ItemNumbers items) {
    Edition edition = acquireIfLatest(items);
    while (edition == null) {
      boolean wasBuilt = isBuilt();
      try {
        latest = make(items);
        edition = acquireIfLatest(items);
      } catch (IOException | AlreadyClosedException filesAreLost) {
        discard();
        if (!wasBuilt) {
          throw new UncheckedIOException(
              "the search index cannot be written", new IOException(filesAreLost));
        }
      } catch (RuntimeException | Error e) {
        discard();
        throw e;
      }
    }
    return edition;
  }

  private Edition make(ItemNumbers items) throws IOException {
    requireOpen();
    if (indexer == null) {
      indexer = new Indexer(folder, this::description);
    }
    return indexer.follow(items);
  }

  private @Nullable String description(String id) {
    requireOpen();
    return descriptions.apply(id);
  }

  private void requireOpen() {
    if (closed) {
      throw new IllegalStateException("the search index is closed");
    }
  }

  private void discard() {
    latest = null;
    IOUtils.closeWhileHandlingException(indexer);
    indexer = null;
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Nobody is left to wait for the release.
  private static Edition await(CompletableFuture<Edition> edition) {
    try {
      return edition.get();
    } catch (InterruptedException e) {
      edition.thenAccept(Edition::release);
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause
          ? cause
          : new IllegalStateException(e.getCause());
    }
  }

  private static Thread newThread(Runnable work) {
    Thread thread = new Thread(work, "medley-search-indexer");
    thread.setDaemon(true);
    return thread;
  }
}
