package io.medley.server.routes;

import static io.javalin.http.HandlerType.PATCH;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Text;
import io.medley.server.transport.Call;
import io.medley.server.transport.RawJson;
import io.medley.server.transport.Refusal;
import io.medley.server.transport.Router;
import io.medley.topology.Conversions;
import io.medley.topology.intake.ItemPatch;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.errors.InvalidStateStoreException;

/** Changes to some fields of items. Every patch of a request is checked before any is sent. */
record PatchRoutes(Supplier<Backend> backend, Writes writes) {
  private static final int MISSING_IDS_SHOWN = 10;

  /**
   * One patch.
   *
   * @param path where it is in the body
   * @param features how many it gives
   */
  private record Sent(String path, Key key, JsonNode changes, int features) {}

  void addTo(Router router) {
    router.write(PATCH, CatalogRoutes.ITEM, this::patchOne);
    router.write(PATCH, CatalogRoutes.ITEMS, this::patchMany);
    router.compute(
        CatalogRoutes.CATALOG + MissingItems.PATH,
        call -> backend.get().atOwnerOrPart(call, MissingItems::answer));
  }

  private void patchOne(Call call) throws IOException {
    Key key = call.named("id");
    accept(
        call, List.of(checked(key, call.body().fields().withoutOwnName("id", key.name()).rest())));
  }

  private void patchMany(Call call) throws IOException {
    List<Sent> patches = new ArrayList<>();
    for (RawJson element : call.body().oneOrMany(WriteRoutes.MOST_RECORDS)) {
      RawJson.Fields fields = element.fields();
      RawJson id = fields.take("id");
      patches.add(checked(call.key(id.path(), id.id()), fields.rest()));
    }
    accept(call, patches);
  }

  private static Sent checked(Key key, RawJson json) throws IOException {
    Item given = json.as(Item.class);
    Refusal.checking(json.path(), () -> Conversions.catalogItem(key.name(), given));
    return new Sent(json.path(), key, Call.JSON.readTree(json.bytes()), given.getFeatures().size());
  }

  private void accept(Call call, List<Sent> patches) throws IOException {
    writes.accept(
        call,
        write -> {
          requireItems(call, patches);
          requireDimensions(call, patches);
          return recordsOf(call, patches);
        },
        // A patch can overtake the whole write that it changes.
        (barrier, progress) -> barrier.awaitCatalog(barrier.endsOf(itemsTopic())));
  }

  private List<ProducerRecord<byte[], byte[]>> recordsOf(Call call, List<Sent> patches)
      throws IOException {
    List<Long> after =
        writes.before(call).endsOf(itemsTopic()).entrySet().stream()
            .sorted(Comparator.comparingInt(end -> end.getKey().partition()))
            .map(Map.Entry::getValue)
            .toList();
    long now = System.currentTimeMillis();
    return patches.stream()
        .map(
            sent ->
                writes
                    .writer()
                    .patch(sent.path(), sent.key(), new ItemPatch(sent.changes(), after, now)))
        .toList();
  }

  /**
   * Refuses with 404 if an item is not there, even once all earlier writes have been taken in.
   * While the catalogue cannot answer the patches are sent, since one without an item does nothing.
   */
  private void requireItems(Call call, List<Sent> patches) throws IOException {
    MissingItems found;
    try {
      found =
          MissingItems.among(
              patches.stream().map(sent -> sent.key().name()).distinct().toList(),
              call,
              backend.get());
    } catch (Refusal | InvalidStateStoreException away) {
      return;
    }
    if (found.missing().isEmpty()) {
      return;
    }
    writes.awaitEarlierItems(call, found.split());
    List<String> missing = MissingItems.among(found.missing(), call, backend.get()).missing();
    if (!missing.isEmpty()) {
      String path =
          patches.stream()
              .filter(sent -> sent.key().name().equals(missing.get(0)))
              .findFirst()
              .orElseThrow()
              .path();
      int more = missing.size() - MISSING_IDS_SHOWN;
      throw Refusal.notFound(
          Refusal.within(path, "id"),
          "nothing was changed, because %s has no item %s%s"
              .formatted(
                  Text.quoted(call.catalog()),
                  missing.stream()
                      .limit(MISSING_IDS_SHOWN)
                      .map(Text::quoted)
                      .collect(Collectors.joining(", ")),
                  more > 0 ? " and " + more + " more, which POST ~/missing lists" : ""));
    }
  }

  private void requireDimensions(Call call, List<Sent> patches) throws IOException {
    List<Sent> withVectors =
        patches.stream().filter(sent -> sent.changes().has("features")).toList();
    if (!withVectors.isEmpty()) {
      DimensionCheck dimensions = new DimensionCheck(call, backend.get());
      for (Sent sent : withVectors) {
        dimensions.require(sent.path(), sent.key().name(), sent.features());
      }
    }
  }

  private List<String> itemsTopic() {
    return List.of(writes.writer().topics().items());
  }
}
