package io.medley.topology.intake;

import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.Impression;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.topology.Conversions;
import io.medley.topology.TopologySettings;
import io.medley.topology.learning.FeedbackUpdate;
import io.medley.topology.plan.KnownPlans;
import io.medley.topology.plan.Placement;
import io.medley.topology.schedule.CatchUpThrottle;
import io.medley.topology.schedule.InputTurn;
import io.medley.topology.store.StoredFormat;
import java.util.Arrays;
import java.util.Objects;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.streams.errors.TaskMigratedException;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Turns each input record into a {@link CheckedRecord} addressed to its shard, or into a dead
 * letter.
 */
@Internal
public final class InputChecker extends ContextualProcessor<byte[], byte[], byte[], RoutedValue> {

  private final CheckedRecord.Kind kind;
  private final TopologySettings settings;
  private final RecordCodecs codecs;
  private final CatchUpThrottle throttle;
  private final KnownPlans plans;

  /** The time in the feedback that is being checked, if it could be decoded and has one. */
  private @Nullable Long statedTime;

  public InputChecker(
      CheckedRecord.Kind kind,
      TopologySettings settings,
      RecordCodecs codecs,
      CatchUpThrottle throttle,
      KnownPlans plans) {
    this.plans = plans;
    this.kind = kind;
    this.settings = settings;
    this.codecs = codecs;
    this.throttle = throttle;
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    InputTurn.here().tookRecord();
    InputRecord origin = InputRecord.of(context().recordMetadata().orElseThrow(), record);
    long now = context().currentSystemTimeMs();
    throttle.read(record.timestamp(), now);
    // The producer's timestamp is not passed on: a broker refuses those that are far ahead.
    long sentAt = record.timestamp() > 0 ? record.timestamp() : now;
    long arrival = Math.min(sentAt, now);
    statedTime = null;
    Record<byte[], RoutedValue> checked = check(origin, sentAt, now);
    context().forward(checked);
    if (kind.isAboutAUser() && checked.value().deadLetter()) {
      // An erasure covers an old record that comes late.
      reportRefusal(origin, statedTime == null ? arrival : Math.min(arrival, statedTime), now);
    }
  }

  private Record<byte[], RoutedValue> check(InputRecord sent, long sentAt, long now) {
    try {
      requireWithin("the record", sent.size(), settings.maxRecordBytes());
      InputRecord origin = codecs.withPlainKey(sent);
      Key key = kind.keyOf(origin);
      byte[] stored =
          switch (kind) {
            case ITEM -> item(key, origin);
            case PATCH -> patch(origin);
            case FEED -> feed(key, origin);
            case FEEDBACK, IMPRESSION -> aboutAUser(key, origin, sentAt, now).toBytes();
            case SETTINGS -> catalogSettings(origin, now - sentAt);
          };
      return toShard(key, origin, stored, now);
    } catch (TaskMigratedException | InterruptException stopping) {
      throw stopping;
    } catch (RuntimeException e) {
      String reason = Objects.requireNonNullElse(e.getMessage(), e.toString());
      return sent.deadLetter(reason, settings.maxRecordBytes(), now);
    }
  }

  private Record<byte[], RoutedValue> toShard(
      Key key, InputRecord origin, byte @Nullable [] stored, long now) {
    byte[] checked =
        new CheckedRecord(kind, kind.isAboutAUser() ? origin.keyOnly() : origin, stored).toBytes();
    requireWithin(
        "with its decoded form, the record", checked.length, settings.internalRecordBytes());
    int shard = kind.changesAnItem() ? plans.shardOf(key) : 0;
    return new Record<>(Placement.address(key.catalog(), shard), RoutedValue.onward(checked), now);
  }

  /** Tells the user's partition of the dead letter, so that an erasure reaches it. */
  private void reportRefusal(InputRecord sent, long asOf, long now) {
    Record<byte[], RoutedValue> report;
    try {
      InputRecord origin = codecs.withPlainKey(sent);
      byte[] sentKey =
          Arrays.equals(origin.key(), sent.key())
              ? new byte[0]
              : Objects.requireNonNull(sent.key());
      FeedbackUpdate refusal =
          new FeedbackUpdate(
              kind == CheckedRecord.Kind.FEEDBACK
                  ? FeedbackUpdate.Kind.REFUSAL
                  : FeedbackUpdate.Kind.IMPRESSION_REFUSAL,
              asOf,
              sentKey);
      report = toShard(kind.keyOf(origin), origin, refusal.toBytes(), now);
    } catch (TaskMigratedException | InterruptException stopping) {
      throw stopping;
    } catch (RuntimeException keyNamesNoUser) {
      return;
    }
    context().forward(report);
  }

  private byte @Nullable [] item(Key key, InputRecord origin) {
    if (origin.value() == null) {
      return null;
    }
    Item item = codecs.item(origin);
    Conversions.catalogItem(key.name(), item);
    return StoredFormat.ITEM.write(item);
  }

  /** Its changes are checked on the shard, together with the item that they change. */
  private static byte @Nullable [] patch(InputRecord origin) {
    if (origin.value() != null) {
      ItemPatch.fromBytes(origin.value());
    }
    return origin.value();
  }

  private byte @Nullable [] feed(Key key, InputRecord origin) {
    key.requireFeed();
    if (origin.value() == null) {
      return null;
    }
    Feed feed = codecs.feed(origin);
    Conversions.options(feed);
    Conversions.requireKey(key, feed);
    byte[] stored = StoredFormat.FEED.write(feed);
    // Another serde may have looser limits than the reader of the stores.
    StoredFormat.FEED.read(stored);
    return stored;
  }

  private FeedbackUpdate aboutAUser(Key user, InputRecord origin, long sentAt, long now) {
    long arrival = Math.min(sentAt, now);
    if (origin.value() == null) {
      Conversions.requireUser(user);
      return new FeedbackUpdate(FeedbackUpdate.Kind.ERASURE, arrival, new byte[0]);
    }
    if (kind == CheckedRecord.Kind.IMPRESSION) {
      Impression impression = codecs.impression(origin);
      statedTime = impression.getTimestamp();
      return new FeedbackTimes(origin, arrival, now).update(user, impression);
    }
    Feedback feedback = codecs.feedback(origin);
    statedTime = feedback.getTimestamp();
    FeedbackUpdate job =
        JobRecords.updateIn(
            origin, user, statedTime == null ? arrival : Math.min(arrival, statedTime));
    if (job != null) {
      return job;
    }
    return new FeedbackTimes(origin, arrival, now)
        .update(feedback, Conversions.reaction(user, feedback, sentAt));
  }

  private byte @Nullable [] catalogSettings(InputRecord origin, long ageMillis) {
    JobRecords.refuseOldDrop(origin, ageMillis);
    if (origin.value() == null) {
      return null;
    }
    byte[] stored =
        StoredFormat.CATALOG_SETTINGS.write(
            CatalogRules.checked(codecs.catalogSettings(origin), settings.partitions()));
    StoredFormat.CATALOG_SETTINGS.read(stored);
    return stored;
  }

  private static void requireWithin(String what, long bytes, int most) {
    if (bytes > most) {
      throw new IllegalArgumentException(
          "%s has %s bytes; the most is %s (see max.record.bytes)".formatted(what, bytes, most));
    }
  }
}
