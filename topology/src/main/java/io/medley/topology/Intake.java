package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.jspecify.annotations.Nullable;

/** Turns each input record into a {@link Change} keyed by its catalogue, or into a dead letter. */
final class Intake extends ContextualProcessor<byte[], byte[], byte[], Output> {
  private final Change.Kind kind;
  private final TopologySettings settings;
  private final Wire wire;
  private final Pace pace;

  Intake(Change.Kind kind, TopologySettings settings, Wire wire, Pace pace) {
    this.kind = kind;
    this.settings = settings;
    this.wire = wire;
    this.pace = pace;
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata source = context().recordMetadata().orElseThrow();
    Origin origin =
        new Origin(
            source.topic(),
            source.partition(),
            source.offset(),
            record.key(),
            record.value(),
            List.of(record.headers().toArray()));
    long now = context().currentSystemTimeMs();
    pace.read(record.timestamp(), now);
    // The producer's timestamp is not passed on: a broker refuses those that are far ahead.
    context().forward(judge(origin, record.timestamp(), now));
  }

  private Record<byte[], Output> judge(Origin origin, long sentAt, long now) {
    try {
      requireWithin("the record", origin.size(), settings.maxRecordBytes);
      Key key = Key.fromBytes(origin.key());
      byte[] stored =
          switch (kind) {
            case ITEM -> item(key, origin);
            case FEED -> feed(key, origin);
            case FEEDBACK -> reaction(key, origin, sentAt > 0 ? sentAt : now);
          };
      byte[] change =
          new Change(kind, kind == Change.Kind.FEEDBACK ? origin.keyOnly() : origin, stored)
              .toBytes();
      requireWithin(
          "with its decoded form, the record",
          change.length,
          StreamsProperties.internalRecordBytes(settings));
      return new Record<>(key.catalog().getBytes(UTF_8), Output.onward(change), now);
    } catch (TaskMigratedException | InterruptException stopping) {
      throw stopping;
    } catch (RuntimeException e) {
      String reason = Objects.requireNonNullElse(e.getMessage(), e.toString());
      return origin.deadLetter(reason, settings.maxRecordBytes, now);
    }
  }

  private byte @Nullable [] item(Key key, Origin origin) {
    if (origin.value() == null) {
      return null;
    }
    Item item = wire.item(origin);
    Conversions.catalogItem(key.name(), item);
    return StoredFormat.ITEM.write(item);
  }

  private byte @Nullable [] feed(Key key, Origin origin) {
    key.requireFeed();
    if (origin.value() == null) {
      return null;
    }
    Feed feed = wire.feed(origin);
    Conversions.options(feed);
    Conversions.requireKey(key, feed);
    byte[] stored = StoredFormat.FEED.write(feed);
    // Another serde may have looser limits than the reader of the stores.
    StoredFormat.FEED.read(stored);
    return stored;
  }

  private byte @Nullable [] reaction(Key user, Origin origin, long sentAt) {
    if (origin.value() == null) {
      Conversions.requireUser(user);
      return null;
    }
    return Histories.toBytes(Conversions.reaction(user, wire.feedback(origin), sentAt));
  }

  private static void requireWithin(String what, long bytes, int most) {
    if (bytes > most) {
      throw new IllegalArgumentException(
          "%s has %s bytes; the most is %s (see max.record.bytes)".formatted(what, bytes, most));
    }
  }
}
