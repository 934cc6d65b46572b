package io.medley.server.routes;

import static io.javalin.http.HandlerType.DELETE;

import io.medley.server.cluster.CatalogDrop;
import io.medley.server.transport.Call;
import io.medley.server.transport.ConcurrencyLimit;
import io.medley.server.transport.Refusal;
import io.medley.server.transport.Router;
import io.medley.tables.Progress;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;
import org.apache.kafka.common.KafkaException;

/** Drops a catalogue. It answers only when nothing that is written afterwards can be lost to it. */
final class DropRoute {
  private final Supplier<Backend> backend;
  private final Writes writes;
  private final ConcurrencyLimit running =
      new ConcurrencyLimit(2, "too many catalogues are being dropped");

  DropRoute(Supplier<Backend> backend, Writes writes) {
    this.backend = backend;
    this.writes = writes;
  }

  void addTo(Router router) {
    router.write(DELETE, CatalogRoutes.CATALOG, this::answer);
  }

  private void answer(Call call) throws IOException {
    writes.accept(
        call,
        write -> {
          try (ConcurrencyLimit.Permit permit = running.acquire()) {
            drop(call);
          }
          // Compaction then takes the order to drop off the topic.
          return List.of(writes.writer().settings(call.catalog(), null));
        },
        (barrier, progress) -> barrier.awaitNoSets());
  }

  private void drop(Call call) throws IOException {
    writes.before(call).awaitAllInput();
    if (!PresenceRoute.holdsAnything(call, backend.get())) {
      throw CatalogRoutes.noSuchCatalog(call);
    }
    try (CatalogDrop drop =
        new CatalogDrop(
            writes.writer().service(), call.catalog(), () -> writes.before(call).awaitAllInput())) {
      drop.findKeys(Progress.NONE);
      drop.carryOut(Progress.NONE);
    } catch (Refusal | KafkaException trouble) {
      String why =
          trouble instanceof Refusal
              ? "the service has stopped reading its input"
              : trouble.getMessage();
      throw Refusal.unavailable("the drop is not finished, because " + why + "; send it again");
    }
  }
}
