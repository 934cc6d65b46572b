package io.medley.topology.publish;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.DeadLetterHeaders;
import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import io.medley.solvers.Internal;
import io.medley.topology.intake.InputRecord;
import io.medley.topology.intake.RecordCodecs;
import io.medley.topology.intake.RoutedValue;
import io.medley.topology.plan.Message;
import io.medley.topology.plan.MessageFormat;
import io.medley.topology.plan.Placement;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.plan.ToShard;
import io.medley.topology.plan.ToSources;
import io.medley.topology.schedule.SelectionFailure;
import io.medley.topology.shown.SelectionId;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.view.ViewKey;
import io.medley.topology.view.Views;
import java.util.function.BiConsumer;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** All that a processor sends out. A set is published and stored in one transaction. */
@Internal
public final class Outbox {
  private final ProcessorContext<byte[], RoutedValue> context;
  private final BiConsumer<Key, Publication> saveToStore;
  private final RecordCodecs codecs;
  private final int maxRecordBytes;
  private final SelectionPartitions partitions;

  /** It keeps what it must remember of the selections topic in the store. */
  public Outbox(
      ProcessorContext<byte[], RoutedValue> context,
      BiConsumer<Key, Publication> saveToStore,
      PrefixedStore store,
      RecordCodecs codecs,
      int maxRecordBytes) {
    this.context = context;
    this.saveToStore = saveToStore;
    partitions = new SelectionPartitions(store);
    this.codecs = codecs;
    this.maxRecordBytes = maxRecordBytes;
  }

  /** False until the registry has answered once. */
  public boolean canPublish() {
    return codecs.canWrite();
  }

  /**
   * Publishes the selection as the version after the last.
   *
   * @throws SelectionFailure if it is too large; then nothing has been written
   */
  public Publication publish(Key key, Publication last, Selection selection)
      throws SelectionFailure {
    selection.setVersion(last.version() + 1);
    // Consumers order by it, and the last set may have come from an instance whose clock is ahead.
    selection.setTimestamp(Math.max(now(), last.timestamp() + 1));
    SelectionId.assign(selection);
    Headers headers = new RecordHeaders();
    byte[] value = codecs.write(selection, headers);
    if (value.length > maxRecordBytes) {
      throw new SelectionFailure(
          "it has %s bytes, but max.record.bytes is %s; ask for a smaller size"
              .formatted(value.length, maxRecordBytes),
          null);
    }
    Publication publication = new Publication(selection.getVersion(), selection);
    saveToStore.accept(key, publication);
    context.forward(new Record<>(key.toBytes(), toSelections(value), now(), headers));
    return publication;
  }

  /** Publishes a null, which takes no version. */
  public void withdraw(Key key, Publication last) {
    saveToStore.accept(key, new Publication(last.version(), null));
    context.forward(new Record<>(key.toBytes(), toSelections(null), now()));
  }

  /** Sends to every partition of users. */
  public void toUsers(Key key, UserUpdate update) {
    RoutedValue output = new RoutedValue(RoutedValue.Route.ALL_USERS, update.toBytes());
    context.forward(new Record<>(key.toBytes(), output, now()));
  }

  /** Sends to the partition of one user. */
  public void toUser(Key user, UserUpdate update) {
    RoutedValue output = new RoutedValue(RoutedValue.Route.USER, update.toBytes());
    context.forward(new Record<>(user.toBytes(), output, now()));
  }

  /** Sends to the sources' copies. */
  public void toSources(ToSources notice) {
    RoutedValue output = new RoutedValue(RoutedValue.Route.SOURCES, MessageFormat.write(notice));
    context.forward(new Record<>(notice.catalog().getBytes(UTF_8), output, now()));
  }

  /** Writes to every instance's view of a catalogue; a null body deletes. */
  public void toViews(ViewKey key, byte @Nullable [] body, boolean expired) {
    Headers headers = new RecordHeaders();
    if (expired) {
      headers.add(Views.EXPIRED, null);
    }
    RoutedValue output = new RoutedValue(RoutedValue.Route.VIEWS, body);
    context.forward(new Record<>(key.toString().getBytes(UTF_8), output, now(), headers));
  }

  /** Sends to one shard of a split catalogue. */
  public void toShard(String catalog, int shard, ToShard message) {
    send(catalog, shard, message);
  }

  /** Sends to a catalogue's owner. */
  public void toOwner(String catalog, ToOwner message) {
    send(catalog, 0, message);
  }

  public void deadLetter(InputRecord origin, String reason) {
    context.forward(origin.deadLetter(reason, maxRecordBytes, now()));
  }

  /**
   * Says that the dead letters of an erased user or a dropped catalogue are void, up to this time.
   */
  public void erasureNotice(String sourceTopic, byte[] key, long lastLetterAt) {
    Headers headers =
        new RecordHeaders()
            .add(DeadLetterHeaders.TOPIC, sourceTopic.getBytes(UTF_8))
            .add(DeadLetterHeaders.ERASED, "true".getBytes(UTF_8));
    RoutedValue notice = new RoutedValue(RoutedValue.Route.DEAD_LETTERS, null);
    context.forward(new Record<>(key, notice, Math.max(now(), lastLetterAt), headers));
  }

  private RoutedValue toSelections(byte @Nullable [] value) {
    return new RoutedValue(RoutedValue.Route.ONWARD, value, partitions);
  }

  private void send(String catalog, int shard, Message message) {
    RoutedValue output = new RoutedValue(RoutedValue.Route.SHARD, MessageFormat.write(message));
    context.forward(new Record<>(Placement.address(catalog, shard), output, now()));
  }

  private long now() {
    return context.currentSystemTimeMs();
  }
}
