package io.medley.server.routes;

import io.medley.schemas.Topics;
import io.medley.server.routes.RecentWrites.Write;
import io.medley.server.transport.Call;
import io.medley.server.transport.ConcurrencyLimit;
import io.medley.server.transport.Peers;
import io.medley.server.transport.Refusal;
import io.medley.topology.view.CatalogRequests.Progress;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * How every write is sent and answered: once, however often it comes, and with its {@code wait}.
 */
final class Writes {
  /**
   * What Kafka has confirmed.
   *
   * @param ends where each input partition ended once it had the records
   * @param etag of the feed or the settings that it leaves
   */
  record Receipt(int records, Map<TopicPartition, Long> ends, @Nullable String etag) {}

  /** Checks a request, and makes all of its records. */
  interface Records {
    List<ProducerRecord<byte[], byte[]>> make(Write write) throws IOException;
  }

  /** Gets a request's records to Kafka. */
  interface Delivery {
    Receipt deliver() throws IOException;
  }

  /** What a write with {@code wait} still waits for, or checks, once the catalogue has it. */
  interface AfterCatalog {
    AfterCatalog NONE = (barrier, progress) -> {};

    void await(WriteBarrier barrier, Progress progress) throws IOException;
  }

  private final Supplier<Backend> backend;
  private final Duration waitTimeout;
  private final RecentWrites recent;
  private final Set<String> catalogsKnownToExist = ConcurrentHashMap.newKeySet();

  /** Fewer may wait than may have a body, so that other requests still get in. */
  private final ConcurrencyLimit waitingAfter =
      new ConcurrencyLimit(24, "too many writes are waiting for reads to show them");

  private final ConcurrencyLimit waitingBefore =
      new ConcurrencyLimit(24, "too many writes are waiting for earlier ones");

  Writes(Supplier<Backend> backend, RecentWrites recent, Duration waitTimeout) {
    this.recent = recent;
    this.backend = backend;
    this.waitTimeout = waitTimeout;
  }

  InputTopicWriter writer() {
    return backend.get().writer();
  }

  /** Sends the records from this instance, and answers. */
  void accept(Call call, Records records, AfterCatalog then) throws IOException {
    requireNoPreconditions(call);
    answer(call, () -> send(call, records), then);
  }

  /**
   * Has the catalogue's owner make the delivery, of one record to this topic, and answers. It is
   * this instance that waits, so that its own reads show the write.
   */
  void acceptAtOwner(Call call, String topic, Delivery atOwner, AfterCatalog then)
      throws IOException {
    Backend here = backend.get();
    answer(
        call,
        () -> {
          if (here.catalogs().owns(call.catalog())) {
            try (ConcurrencyLimit.Permit permit = waitingBefore.acquire()) {
              return atOwner.deliver();
            }
          }
          String etag =
              here.peers().forwardWrite(call, waitTimeout.plus(InputTopicWriter.WRITE_TIMEOUT));
          return new Receipt(1, waits(call) ? after(call).endsOf(List.of(topic)) : Map.of(), etag);
        },
        then);
  }

  /** Refuses with 404 if there is no such catalogue, where a deletion would only seem to work. */
  void acceptDeletion(Call call, ProducerRecord<byte[], byte[]> record, AfterCatalog then)
      throws IOException {
    requireNoPreconditions(call);
    Records records = write -> List.of(record);
    if (catalogsKnownToExist.contains(call.catalog()) || hasASet(call.catalog())) {
      accept(call, records, then);
      return;
    }
    acceptAtOwner(
        call,
        record.topic(),
        () -> {
          requireCatalog(call);
          return send(call, records);
        },
        then);
    catalogsKnownToExist.add(call.catalog());
  }

  /** Sends the records, unless Kafka has confirmed an earlier attempt at this write. */
  Receipt send(Call call, Records records) throws IOException {
    Write write = recent.of(call);
    Receipt earlier = write.receipt;
    if (earlier != null) {
      return earlier;
    }
    try {
      List<ProducerRecord<byte[], byte[]>> made = records.make(write);
      Receipt receipt = new Receipt(made.size(), writer().send(made), write.etag);
      write.receipt = receipt;
      recent.confirmed(call, write);
      return receipt;
    } catch (InputTopicWriter.Unconfirmed e) {
      throw Refusal.unavailable(
          "Kafka has not confirmed the write (%s), though it may yet arrive; %s"
              .formatted(e.getMessage(), recent.unconfirmed(call, write)));
    } catch (Refusal refusal) {
      recent.refused(call, write);
      throw refusal;
    }
  }

  /** For a write that has to wait for earlier ones. Its time runs from now. */
  WriteBarrier before(Call call) {
    return new WriteBarrier(call, backend.get(), waitTimeout, false);
  }

  /** Waits until the catalogue, or each shard of a split one, has all whole items sent so far. */
  void awaitEarlierItems(Call call, boolean split) throws IOException {
    List<String> items = List.of(writer().topics().items());
    try (ConcurrencyLimit.Permit permit = waitingBefore.acquire()) {
      WriteBarrier barrier = before(call);
      if (split) {
        barrier.awaitCatalog(barrier.endsOf(items));
      } else {
        barrier.awaitEarlierWrites(items);
      }
    }
  }

  private WriteBarrier after(Call call) {
    return new WriteBarrier(call, backend.get(), waitTimeout, true);
  }

  private void answer(Call call, Delivery delivery, AfterCatalog then) throws IOException {
    Receipt receipt;
    if (waits(call)) {
      try (ConcurrencyLimit.Permit permit = waitingAfter.acquire()) {
        receipt = delivery.deliver();
        WriteBarrier barrier = after(call);
        then.await(barrier, barrier.awaitCatalog(receipt.ends()));
      }
    } else {
      receipt = delivery.deliver();
      call.http.status(202);
    }
    if (receipt.etag() != null) {
      call.http.header("ETag", receipt.etag());
    }
    call.json(Map.of("accepted", receipt.records()));
  }

  /** To write regardless would be to overwrite what the client meant to keep. */
  private static void requireNoPreconditions(Call call) {
    if (call.hasPreconditions()) {
      throw Refusal.bad("If-Match", "only feeds and settings take If-Match and If-None-Match");
    }
  }

  private static boolean waits(Call call) {
    return call.flag("wait") && !Peers.isForwarded(call);
  }

  /** This instance can tell that even while the catalogue moves. */
  private boolean hasASet(String catalog) {
    AtomicBoolean found = new AtomicBoolean();
    backend
        .get()
        .mirror()
        .store()
        .shared(
            catalog + "/",
            "",
            (feed, set) -> {
              found.set(true);
              return false;
            });
    return found.get();
  }

  /** For the owner: refuses with 404 if there is no such catalogue. */
  void requireCatalog(Call call) throws IOException {
    Backend here = backend.get();
    if (!here.catalogs().holdsAnything(call.catalog())) {
      // Its first record may still be on its way.
      Topics topics = writer().topics();
      before(call)
          .awaitEarlierWrites(
              List.of(
                  topics.items(),
                  topics.feeds(),
                  topics.feedback(),
                  topics.impressions(),
                  topics.catalogs()));
      if (!here.catalogs().holdsAnything(call.catalog())) {
        throw CatalogRoutes.noSuchCatalog(call);
      }
    }
  }
}
