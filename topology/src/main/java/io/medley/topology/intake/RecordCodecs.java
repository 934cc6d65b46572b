package io.medley.topology.intake;

import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.Impression;
import io.medley.schemas.Item;
import io.medley.schemas.RecordSerde;
import io.medley.schemas.Records;
import io.medley.schemas.Selection;
import io.medley.schemas.registry.RecordTrees;
import io.medley.schemas.registry.RegistryUnavailableException;
import io.medley.solvers.Internal;
import io.medley.solvers.limits.Backoff;
import io.medley.topology.TopologySettings;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The serdes that all stream threads share. A registry that is down is waited for, until close. */
@Internal
public final class RecordCodecs implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RecordCodecs.class);
  private static final Backoff RETRIES = Backoff.doubling(50, 5_000);

  private final RecordSerde<Item> items;
  private final RecordSerde<Feed> feeds;
  private final RecordSerde<Feedback> feedback;
  private final RecordSerde<Impression> impressions;
  private final RecordSerde<CatalogSettings> catalogs;
  private final RecordSerde<Selection> selections;
  private final RecordTrees trees;
  private final String selectionsTopic;
  private final CountDownLatch closed = new CountDownLatch(1);
  private final AtomicBoolean registering = new AtomicBoolean();
  private volatile boolean registered;

  public RecordCodecs(TopologySettings settings) {
    Map<String, Object> config = settings.passedThrough();
    config.putIfAbsent("max.retries", "0");
    items = RecordSerde.of(Item.class, config);
    feeds = RecordSerde.of(Feed.class, config);
    feedback = RecordSerde.of(Feedback.class, config);
    impressions = RecordSerde.of(Impression.class, config);
    catalogs = RecordSerde.of(CatalogSettings.class, config);
    selections = RecordSerde.of(Selection.class, config);
    trees = new RecordTrees(config);
    selectionsTopic = settings.topics().selections();
  }

  /** The record with its key as plain text, however its producer wrote that. */
  public InputRecord withPlainKey(InputRecord sent) {
    Headers headers = new RecordHeaders(sent.headers());
    return sent.withKey(
        retrying(
            () -> trees.plainKey(sent.topic(), headers, sent.key()),
            RegistryUnavailableException.class));
  }

  public Item item(InputRecord origin) {
    return read(items, origin);
  }

  public Feedback feedback(InputRecord origin) {
    return read(feedback, origin);
  }

  public Impression impression(InputRecord origin) {
    return read(impressions, origin);
  }

  public Feed feed(InputRecord origin) {
    return read(feeds, origin);
  }

  public CatalogSettings catalogSettings(InputRecord origin) {
    return read(catalogs, origin);
  }

  /**
   * Whether the registry has given selections their schema id. The first call asks for it in the
   * background, so that input keeps flowing meanwhile.
   */
  public boolean canWrite() {
    if (!registered && registering.compareAndSet(false, true)) {
      Thread thread = new Thread(this::register, "medley-registry");
      thread.setDaemon(true);
      thread.start();
    }
    return registered;
  }

  /** The framed selection; the serde may add to the headers. */
  public byte[] write(Selection selection, Headers headers) {
    return retrying(
        () -> selections.serializer().serialize(selectionsTopic, headers, selection),
        RuntimeException.class);
  }

  /** The reader of other producers' records; call it through {@link #awaitingRegistry}. */
  public RecordTrees trees() {
    return trees;
  }

  /** Makes the call, and makes it again for as long as it finds the registry unavailable. */
  public <T> T awaitingRegistry(Supplier<T> call) {
    return retrying(call, RegistryUnavailableException.class);
  }

  @Override
  public void close() {
    closed.countDown();
    items.close();
    feeds.close();
    feedback.close();
    impressions.close();
    catalogs.close();
    selections.close();
  }

  private void register() {
    try {
      write(Records.withDefaults(Selection.class), new RecordHeaders());
      registered = true;
    } catch (TaskMigratedException e) {
      LOG.debug("Stopped before the schema of selections was registered", e);
    }
  }

  private <T extends SpecificRecord> T read(RecordSerde<T> serde, InputRecord origin) {
    Headers headers = new RecordHeaders(origin.headers());
    return awaitingRegistry(
        () -> serde.deserializer().deserialize(origin.topic(), headers, origin.value()));
  }

  private <T> T retrying(Supplier<T> call, Class<? extends RuntimeException> waitedOut) {
    for (long wait = RETRIES.after(0); ; wait = RETRIES.after(wait)) {
      try {
        return call.get();
      } catch (RuntimeException e) {
        if (closed.getCount() == 0) {
          // Streams takes this as a cue to abort the transaction, so the record is read again.
          throw new TaskMigratedException("Medley stopped while it waited for the registry", e);
        } else if (!waitedOut.isInstance(e)) {
          throw e;
        }
        LOG.warn("Trying again in {} ms: {}", wait, e.getMessage());
      }
      pause(wait);
    }
  }

  private void pause(long millis) {
    try {
      if (closed.await(millis, TimeUnit.MILLISECONDS)) {
        throw new TaskMigratedException("Medley stopped while it waited for the registry");
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }
}
