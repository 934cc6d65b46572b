package io.medley.topology.embedding;

import io.medley.embedders.Content;
import io.medley.embedders.Embedder;
import io.medley.embedders.Embedders;
import io.medley.embedders.Picture;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.topology.TopologySettings;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Function;
import org.apache.kafka.common.errors.InterruptException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An instance's embedders, by the names that settings give them, and the threads that run them. */
@Internal
public final class EmbedderPool implements AutoCloseable {
  /** The bundled language model. */
  static final String TEXT = "text";

  private static final Logger LOG = LoggerFactory.getLogger(EmbedderPool.class);
  private static final int QUEUED_BATCHES_PER_THREAD = 8;

  // Loading the model takes a second and much memory, so it waits until a text needs embedding.
  // Should the loaded embedder differ from this, as a stand-in does, the catalogues follow it.
  private static final VectorSpace TEXT_UNTIL_LOADED = new VectorSpace(TEXT, TEXT, 384, false);

  /** An item to embed, under its key. */
  record Job(Key key, Item item) {}

  /** A vector for each request, in order. */
  record Result(VectorSpace space, List<float[]> vectors) {}

  private final Function<String, Embedder> opener;
  private final LongAdder embeddedCount = new LongAdder();
  private final Map<String, Embedder> embedders = new ConcurrentHashMap<>();
  private final ThreadPoolExecutor threads;

  /**
   * Loads the models that the settings name.
   *
   * @throws IllegalArgumentException if one of the models cannot be used
   */
  public EmbedderPool(TopologySettings settings) {
    this(settings, name -> Embedders.open(name, LOG::warn));
  }

  /** With another way to open an embedder, given its name or the path of its file. */
  public EmbedderPool(TopologySettings settings, Function<String, Embedder> opener) {
    this.opener = opener;
    int count = settings.embedThreads();
    threads =
        new ThreadPoolExecutor(
            count,
            count,
            1,
            TimeUnit.MINUTES,
            new ArrayBlockingQueue<>(QUEUED_BATCHES_PER_THREAD * count),
            EmbedderPool::newThread);
    threads.allowCoreThreadTimeOut(true);
    Embedders.NAMES.stream()
        .filter(name -> !name.equals(TEXT))
        .forEach(name -> embedders.put(name, opener.apply(name)));
    try {
      settings.embedModels().forEach(this::loadOwnModel);
    } catch (IllegalArgumentException e) {
      embedders.values().forEach(Embedder::close);
      throw new IllegalArgumentException(TopologySettings.EMBED_MODELS + ": " + e.getMessage(), e);
    }
  }

  /** The space of the embedder with this name, or null if there is none. It never waits. */
  @Nullable VectorSpace space(String name) {
    Embedder embedder = embedders.get(name);
    if (embedder == null) {
      return name.equals(TEXT) ? TEXT_UNTIL_LOADED : null;
    }
    return VectorSpace.of(name, embedder);
  }

  /** How many vectors have been made. */
  public long embeddedCount() {
    return embeddedCount.sum();
  }

  /** Null if a catalogue's settings may give this name. */
  public @Nullable String whyUnknown(String name) {
    if (name.equals(Embedders.NONE) || space(name) != null) {
      return null;
    }
    SortedSet<String> names = new TreeSet<>(embedders.keySet());
    names.add(TEXT);
    return "this service has no embedder %s; it has %s, and embed.models names more"
        .formatted(Text.quoted(name), String.join(", ", names));
  }

  int threadCount() {
    return threads.getMaximumPoolSize();
  }

  boolean hasRoom() {
    return threads.getQueue().remainingCapacity() > 0;
  }

  /** Queues a batch for an embedder that has a {@link #space}; null if the queue is full. */
  @Nullable Future<Result> submit(String name, List<Job> batch) {
    try {
      return threads.submit(() -> embed(name, batch));
    } catch (RejectedExecutionException full) {
      return null;
    }
  }

  /** A search text's vector, made on the caller's thread; null unless the embedder reads text. */
  public float @Nullable [] vectorOfQuery(@Nullable String name, String text) {
    VectorSpace usable = name == null ? null : space(name);
    if (usable == null || usable.ofPictures()) {
      return null;
    }
    try {
      return Embedders.vectorOfQuery(loaded(usable.setting()), text);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
    synchronized (this) {
      embedders.values().forEach(Embedder::close);
    }
  }

  private void loadOwnModel(String name, String file) {
    Embedder model = opener.apply(file);
    embedders.put(name, model);
    if (model.dimension() > CatalogItem.MAX_FEATURES) {
      throw new IllegalArgumentException(
          "%s gives %s features; the most is %s"
              .formatted(file, model.dimension(), CatalogItem.MAX_FEATURES));
    }
  }

  private synchronized Embedder loaded(String name) throws InterruptedException {
    if (threads.isShutdown()) {
      throw new InterruptedException();
    }
    Embedder embedder = embedders.get(name);
    if (embedder == null) {
      embedder = opener.apply(name);
      embedders.put(name, embedder);
    }
    return embedder;
  }

  private Result embed(String name, List<Job> batch) throws InterruptedException {
    Embedder embedder = loaded(name);
    List<float[]> vectors = new ArrayList<>();
    for (Job request : batch) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      vectors.add(vectorOrBlank(embedder, request));
    }
    embeddedCount.add(vectors.size());
    return new Result(VectorSpace.of(name, embedder), vectors);
  }

  /** One item that cannot be embedded must not hold up the others. */
  private static float[] vectorOrBlank(Embedder embedder, Job request) {
    try {
      return embedder.embed(contentFor(embedder, request.item()));
    } catch (IOException | IllegalArgumentException e) {
      LOG.warn(
          "{} gets a blank vector, as '{}' cannot read it: {}",
          Text.quoted(request.key().toString()),
          embedder.name(),
          e.getMessage());
      return new float[embedder.dimension()];
    }
  }

  private static Content contentFor(Embedder embedder, Item item) throws IOException {
    ByteBuffer thumbnail = item.getThumbnail();
    if (embedder.medium() == Embedder.Medium.PICTURE && thumbnail != null) {
      byte[] file = new byte[thumbnail.remaining()];
      thumbnail.duplicate().get(file);
      return Content.of(Picture.decode(file));
    }
    return textOf(item);
  }

  static Content textOf(Item item) {
    return Content.of(item.getTitle(), Objects.requireNonNullElse(item.getDescription(), ""));
  }

  private static Thread newThread(Runnable work) {
    Thread thread = new Thread(work, "medley-embedder");
    thread.setDaemon(true);
    return thread;
  }
}
