package io.medley.topology;

import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import java.util.function.BiConsumer;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/** All that a shard sends out. A publication and its note in the store share a transaction. */
final class Outbox {
  private final ProcessorContext<byte[], Output> context;
  private final BiConsumer<Key, Publication> notes;
  private final Wire wire;
  private final int maxRecordBytes;

  Outbox(
      ProcessorContext<byte[], Output> context,
      BiConsumer<Key, Publication> notes,
      Wire wire,
      int maxRecordBytes) {
    this.context = context;
    this.notes = notes;
    this.wire = wire;
    this.maxRecordBytes = maxRecordBytes;
  }

  /** False until the registry has answered once. */
  boolean canPublish() {
    return wire.canWrite();
  }

  /**
   * Publishes the selection as the version after the last.
   *
   * @throws SelectionFailure if it is too large; then nothing has been written
   */
  Publication publish(Key key, Publication last, Selection selection) throws SelectionFailure {
    selection.setVersion(last.version() + 1);
    Headers headers = new RecordHeaders();
    byte[] value = wire.write(selection, headers);
    if (value.length > maxRecordBytes) {
      throw new SelectionFailure(
          "it has %s bytes, but max.record.bytes is %s; ask for a smaller size"
              .formatted(value.length, maxRecordBytes),
          null);
    }
    Publication publication = new Publication(selection.getVersion(), selection);
    notes.accept(key, publication);
    context.forward(new Record<>(key.toBytes(), Output.onward(value), now(), headers));
    return publication;
  }

  /** Publishes a null, which takes no version. */
  void withdraw(Key key, Publication last) {
    notes.accept(key, new Publication(last.version(), null));
    context.forward(new Record<>(key.toBytes(), Output.onward(null), now()));
  }

  /** Sends to every partition of users. */
  void toUsers(Key key, Update update) {
    Output output = new Output(Output.Route.ALL_USERS, update.toBytes());
    context.forward(new Record<>(key.toBytes(), output, now()));
  }

  void deadLetter(Origin origin, String reason) {
    context.forward(origin.deadLetter(reason, maxRecordBytes, now()));
  }

  private long now() {
    return context.currentSystemTimeMs();
  }
}
