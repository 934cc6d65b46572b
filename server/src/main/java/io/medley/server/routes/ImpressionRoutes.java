package io.medley.server.routes;

import static io.javalin.http.HandlerType.POST;

import io.medley.schemas.Impression;
import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.server.routes.Writes.AfterCatalog;
import io.medley.server.transport.Call;
import io.medley.server.transport.RawJson;
import io.medley.server.transport.Refusal;
import io.medley.server.transport.Router;
import io.medley.solvers.outcome.Outcomes;
import io.medley.topology.Conversions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.ProducerRecord;

/** What users were shown, and what came of it. */
record ImpressionRoutes(Supplier<Backend> backend, Writes writes) {
  private record Sent(Key user, Impression impression) {}

  void addTo(Router router) {
    router.write(POST, CatalogRoutes.CATALOG + "/impressions", this::post);
    router.get(
        CatalogRoutes.CATALOG + "/feeds/{feed}/outcomes",
        call -> backend.get().atOwner(call, ImpressionRoutes::outcomes));
  }

  private void post(Call call) throws IOException {
    Map<String, Sent> byPath = new LinkedHashMap<>();
    for (RawJson element : call.body().oneOrMany(WriteRoutes.MOST_RECORDS)) {
      byPath.put(element.path(), checked(call, element));
    }
    writes.accept(call, write -> recordsOf(byPath, write.arrivedAt), AfterCatalog.NONE);
  }

  private static Sent checked(Call call, RawJson element) {
    RawJson.Fields fields = element.fields();
    RawJson name = fields.take("user");
    Key user = call.key(name.path(), name.id());
    Refusal.naming(name.path(), () -> Conversions.requireUser(user));
    RawJson items = fields.take("items");
    List<String> ids =
        items.elements(Conversions.MOST_SHOWN).stream()
            .map(id -> call.key(id.path(), id.id()).name())
            .toList();
    fields.left().put("items", new RawJson(items.path(), Call.bytes(ids)));
    Impression impression = fields.rest().as(Impression.class);
    Refusal.checking(element.path(), () -> Conversions.shownList(user, impression, 0));
    return new Sent(user, impression);
  }

  /**
   * Each has the write's time, so that a repeat counts once. Equal ones of a write are set apart.
   */
  private List<ProducerRecord<byte[], byte[]>> recordsOf(Map<String, Sent> byPath, long arrivedAt) {
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    Map<Sent, Integer> copies = new HashMap<>();
    byPath.forEach(
        (path, sent) -> {
          long time = arrivedAt + 1 - copies.merge(sent, 1, Integer::sum);
          records.add(writes.writer().impression(path, sent.user(), sent.impression(), time));
        });
    return records;
  }

  private static void outcomes(Call call, Backend here) throws IOException {
    Outcomes outcomes = here.catalogs().outcomes(call.feed());
    if (outcomes == null) {
      throw Refusal.notFound("feed", "there is no feed " + Text.quoted(call.feed().toString()));
    }
    call.json(outcomes);
  }
}
