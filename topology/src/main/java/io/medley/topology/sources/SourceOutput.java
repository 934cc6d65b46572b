package io.medley.topology.sources;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.DeadLetterHeaders;
import io.medley.schemas.Feedback;
import io.medley.schemas.Impression;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.catalog.LabelKey;
import io.medley.topology.TopologySettings;
import io.medley.topology.intake.InputRecord;
import io.medley.topology.intake.JobRecords;
import io.medley.topology.sources.RowMapping.Parsed;
import io.medley.topology.store.PrefixedStore;
import java.util.ArrayDeque;
import java.util.Objects;
import java.util.Queue;
import java.util.function.Consumer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Writes what one source's rows stand for to Medley's input topics, and takes it back when a row
 * goes. It writes JSON, so it needs no right to register a schema.
 */
final class SourceOutput {
  /**
   * What was written for a row.
   *
   * @param key of the item or the user
   * @param reactionGroup for feedback, its group in {@link SentFeedback}; for an impression, its
   *     digest; null for an item
   */
  record Sent(String key, @Nullable String reactionGroup) {}

  private final TopologySettings settings;
  private final ProcessorContext<byte[], Outgoing> context;
  private final Consumer<String> countDeadLetter;
  private final PrefixedStore rowOfItem;
  private final PrefixedStore displaced;
  private final PrefixedStore spellings;
  private final Queue<String> heirs = new ArrayDeque<>();
  private final ErasedUsers erased;
  private final SentFeedback feedback;

  SourceOutput(
      Source source,
      PrefixedStore store,
      TopologySettings settings,
      ProcessorContext<byte[], Outgoing> context,
      Consumer<String> countDeadLetter) {
    this.settings = settings;
    this.context = context;
    this.countDeadLetter = countDeadLetter;
    rowOfItem = store.in("item");
    displaced = store.in("displaced");
    spellings = store.in("label");
    erased = new ErasedUsers(store.in("erased"));
    feedback = new SentFeedback(source, store, erased, this::writeFeedback);
  }

  ErasedUsers erased() {
    return erased;
  }

  SentFeedback feedback() {
    return feedback;
  }

  /**
   * Refuses a record that the input topics would not take.
   *
   * @throws IllegalArgumentException if it is too large
   */
  void requireFits(Parsed parsed) {
    // Room for the key, and for what is added to feedback.
    int bytes = json(parsed.value()).length + parsed.key().toBytes().length + 256;
    if (bytes > settings.maxRecordBytes()) {
      throw new IllegalArgumentException(
          "as JSON the row has %s bytes; the most is %s (see max.record.bytes)"
              .formatted(bytes, settings.maxRecordBytes()));
    }
  }

  /** Writes the row's item or feedback in place of what was last written for it. */
  Sent send(String rowKey, StoredRow row, Parsed parsed) {
    Sent last = row.sent();
    String key = parsed.key().toString();
    if (parsed.value() instanceof Feedback reaction) {
      Sent next = new Sent(key, SentFeedback.groupOf(parsed.key(), reaction));
      if (next.equals(last) && feedback.holds(next, rowKey, reaction)) {
        return next;
      }
      withdraw(rowKey, last);
      feedback.add(next, rowKey, reaction, row);
      return next;
    }
    if (parsed.value() instanceof Impression shown) {
      // What was shown stays shown, so its group holds nothing to take back.
      Sent next = new Sent(key, RowKeys.digest(RecordJson.write(shown)));
      if (!next.equals(last)) {
        withdraw(rowKey, last);
        boolean undated = shown.getTimestamp() == null && row.snapshot();
        shown.setTimestamp(Objects.requireNonNullElse(shown.getTimestamp(), row.time()));
        Header[] headers = undated ? new Header[] {SentFeedback.UNDATED} : new Header[0];
        write(settings.topics().impressions(), parsed.key(), shown, headers);
      }
      return next;
    }
    Sent next = new Sent(key, null);
    if (!next.equals(last)) {
      withdraw(rowKey, last);
    }
    Item item = (Item) parsed.value();
    item.setLabels(item.getLabels().stream().map(this::firstSpelling).distinct().toList());
    String owner = owner(key);
    if (!rowKey.equals(owner)) {
      if (owner != null) {
        displacedFrom(key).mark(owner, true);
        displacedFrom(key).mark(rowKey, false);
      }
      rowOfItem.put(key, StoredJson.write(rowKey));
    }
    write(settings.topics().items(), parsed.key(), item);
    return next;
  }

  void withdraw(String rowKey, @Nullable Sent sent) {
    if (sent == null) {
      return;
    }
    if (sent.reactionGroup() != null) {
      feedback.remove(sent, rowKey);
    } else {
      deleteItem(rowKey, Key.parse(sent.key()));
    }
  }

  /** Lets go of what was written for a row, without taking it back. */
  void forget(String rowKey, @Nullable Sent sent) {
    if (sent == null) {
      return;
    }
    if (sent.reactionGroup() != null) {
      feedback.forget(sent, rowKey);
    } else if (rowKey.equals(owner(sent.key()))) {
      rowOfItem.put(sent.key(), null);
    } else {
      displacedFrom(sent.key()).mark(rowKey, false);
    }
  }

  void forgetSpellings() {
    spellings.clear();
  }

  /** Deletes the item, unless another row has its id too. Of such rows, the latest is the item. */
  void deleteItem(String rowKey, Key item) {
    String key = item.toString();
    String owner = owner(key);
    if (owner != null && !owner.equals(rowKey)) {
      displacedFrom(key).mark(rowKey, false);
      return;
    }
    String heir = displacedFrom(key).keyFrom("");
    rowOfItem.put(key, heir == null ? null : StoredJson.write(heir));
    if (heir == null) {
      write(settings.topics().items(), item, null);
    } else {
      displacedFrom(key).mark(heir, false);
      heirs.add(heir);
    }
  }

  /** A row that has just inherited its id from a deleted one, and must be sent again; or null. */
  @Nullable String nextHeir() {
    return heirs.poll();
  }

  private @Nullable String owner(String item) {
    return StoredJson.readIfAny(rowOfItem.get(item), String.class);
  }

  /** The other rows that have this item's id. */
  private PrefixedStore displacedFrom(String item) {
    return displaced.in(RowKeys.digest(item));
  }

  void deadLetter(InputRecord origin, String reason) {
    context.forward(countedLetter(origin, reason));
  }

  /** If the row names a user, their partition hears of the letter, so that an erasure hides it. */
  void deadLetter(InputRecord origin, String reason, @Nullable Key user, long asOf) {
    Record<byte[], Outgoing> letter = countedLetter(origin, reason);
    if (user != null) {
      letter.headers().add(DeadLetterHeaders.USER, user.toBytes());
      writeFeedback(user, JobRecords.carrier(asOf), JobRecords.refusal());
    }
    context.forward(letter);
  }

  private Record<byte[], Outgoing> countedLetter(InputRecord origin, String reason) {
    countDeadLetter.accept(origin.topic());
    return Outgoing.deadLetter(origin, reason, settings, context.currentSystemTimeMs());
  }

  /** A reader unifies spellings too, but forgets them at a restart. */
  private String firstSpelling(String label) {
    String key = LabelKey.of(label);
    String first = StoredJson.readIfAny(spellings.get(key), String.class);
    if (first == null) {
      spellings.put(key, StoredJson.write(label));
    }
    return first == null ? label : first;
  }

  private void writeFeedback(Key user, Feedback value, Header... headers) {
    write(settings.topics().feedback(), user, value, headers);
  }

  private void write(String topic, Key key, @Nullable SpecificRecord value, Header... headers) {
    Outgoing out = new Outgoing(topic, value == null ? null : json(value));
    context.forward(
        new Record<>(
            key.toBytes(), out, context.currentSystemTimeMs(), new RecordHeaders(headers)));
  }

  private static byte[] json(SpecificRecord value) {
    return RecordJson.write(value).getBytes(UTF_8);
  }
}
