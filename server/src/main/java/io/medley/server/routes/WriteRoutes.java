package io.medley.server.routes;

import static io.javalin.http.HandlerType.DELETE;
import static io.javalin.http.HandlerType.POST;
import static io.javalin.http.HandlerType.PUT;

import io.medley.schemas.Feedback;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.server.routes.RecentWrites.Write;
import io.medley.server.routes.Writes.AfterCatalog;
import io.medley.server.transport.Call;
import io.medley.server.transport.RawJson;
import io.medley.server.transport.Refusal;
import io.medley.server.transport.Router;
import io.medley.solvers.personal.Reaction;
import io.medley.topology.Conversions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.ProducerRecord;

/** Writes of items and feedback. Every record of a request is checked before any is sent. */
record WriteRoutes(Supplier<Backend> backend, Writes writes) {
  static final int MOST_RECORDS = 20_000;

  private record Sent(String path, Key key, Item item) {}

  private record Event(String path, Key user, Feedback feedback) {}

  void addTo(Router router) {
    router.write(POST, CatalogRoutes.ITEMS, this::postItems);
    router.write(PUT, CatalogRoutes.ITEM, this::putItem);
    router.write(DELETE, CatalogRoutes.ITEM, this::deleteItem);
    router.write(POST, CatalogRoutes.CATALOG + "/feedback", this::postFeedback);
    router.write(
        DELETE,
        CatalogRoutes.CATALOG + "/feedback",
        this::takeBackFeedback,
        "user",
        "item",
        "event");
    router.write(DELETE, CatalogRoutes.CATALOG + "/users/<user>", this::eraseUser);
  }

  private void deleteItem(Call call) throws IOException {
    writes.acceptDeletion(call, writer().item("", call.named("id"), null), AfterCatalog.NONE);
  }

  private void eraseUser(Call call) throws IOException {
    Key user = call.named("user");
    Refusal.naming("user", () -> Conversions.requireUser(user));
    writes.acceptDeletion(
        call,
        writer().feedback("", user, null),
        (barrier, progress) -> barrier.awaitErasure(progress, user.name()));
  }

  private void putItem(Call call) throws IOException {
    Key key = call.named("id");
    RawJson item = call.body().fields().withoutOwnName("id", key.name()).rest();
    acceptItems(call, List.of(checked(key, item)));
  }

  private void postItems(Call call) throws IOException {
    List<Sent> items = new ArrayList<>();
    for (RawJson element : call.body().oneOrMany(MOST_RECORDS)) {
      RawJson.Fields fields = element.fields();
      RawJson id = fields.take("id");
      items.add(checked(call.key(id.path(), id.id()), fields.rest()));
    }
    acceptItems(call, items);
  }

  private void postFeedback(Call call) throws IOException {
    List<Event> events = new ArrayList<>();
    Map<String, Set<String>> met = new HashMap<>();
    Set<String> takingBack = new HashSet<>();
    for (RawJson element : call.body().oneOrMany(MOST_RECORDS)) {
      RawJson.Fields fields = element.fields();
      RawJson user = fields.take("user");
      Key key = call.key(user.path(), user.id());
      Refusal.naming(user.path(), () -> Conversions.requireUser(key));
      RawJson item = fields.take("item");
      String id = call.key(item.path(), item.id()).name();
      fields.left().put("item", new RawJson(item.path(), Call.bytes(id)));
      Feedback event = fields.rest().as(Feedback.class);
      Reaction reaction =
          Refusal.checking(
              element.path(), () -> Conversions.reaction(key, event, System.currentTimeMillis()));
      events.add(new Event(element.path(), key, event));
      if (reaction.meetsItem()) {
        met.computeIfAbsent(key.name(), unused -> new HashSet<>()).add(id);
      } else if (!reaction.isImpression()) {
        takingBack.add(key.name());
      }
    }
    met.keySet().removeAll(takingBack);
    writes.accept(
        call,
        write -> recordsOf(events, write),
        (barrier, progress) -> barrier.awaitPersonalSets(progress, met));
  }

  /** An event with neither an id nor a time gets the write's, so that a repeat counts once. */
  private List<ProducerRecord<byte[], byte[]>> recordsOf(List<Event> events, Write write) {
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (Event event : events) {
      Feedback feedback = event.feedback();
      String id = feedback.getEventId();
      if (feedback.getTimestamp() == null && (id == null || id.isEmpty())) {
        feedback.setTimestamp(write.arrivedAt);
        // A retraction's id would name the event that it takes back.
        feedback.setEventId(feedback.getRetract() ? null : write.id + "/" + records.size());
      }
      records.add(writer().feedback(event.path(), event.user(), feedback));
    }
    return records;
  }

  private void takeBackFeedback(Call call) throws IOException {
    Key user = call.key("user", requiredQuery(call, "user"));
    Refusal.naming("user", () -> Conversions.requireUser(user));
    Feedback retraction = Records.withDefaults(Feedback.class);
    retraction.setItem(call.key("item", requiredQuery(call, "item")).name());
    retraction.setEvent(call.query("event"));
    retraction.setRetract(true);
    Refusal.checking("", () -> Conversions.reaction(user, retraction, System.currentTimeMillis()));
    writes.acceptDeletion(call, writer().feedback("", user, retraction), AfterCatalog.NONE);
  }

  private static String requiredQuery(Call call, String name) {
    String value = call.query(name);
    if (value == null) {
      throw Refusal.bad(name, name + " is missing from the query");
    }
    return value;
  }

  private void acceptItems(Call call, List<Sent> items) throws IOException {
    boolean conclusive = checkDimensions(call, items);
    List<String> ids = items.stream().map(sent -> sent.key().name()).toList();
    if (backend.get().settings().memory().isFull()) {
      MissingItems.requireRoomFor(ids, call, backend.get(), "nothing was written");
    }
    List<ProducerRecord<byte[], byte[]>> records =
        items.stream().map(sent -> writer().item(sent.path(), sent.key(), sent.item())).toList();
    // Other items may have got there first, and then a 200 would hide that these were refused.
    writes.accept(
        call,
        write -> records,
        (barrier, progress) -> {
          if (!conclusive) {
            checkDimensions(call, items);
          }
          MissingItems.requireRoomFor(ids, call, backend.get(), "the new ones are dead letters");
        });
  }

  /** Refuses with 409, or returns whether the check {@link DimensionCheck#isConclusive}. */
  private boolean checkDimensions(Call call, List<Sent> items) throws IOException {
    DimensionCheck dimensions = new DimensionCheck(call, backend.get());
    for (Sent sent : items) {
      dimensions.require(sent.path(), sent.key().name(), sent.item().getFeatures().size());
    }
    return dimensions.isConclusive();
  }

  private static Sent checked(Key key, RawJson json) {
    Item item = json.as(Item.class);
    Refusal.checking(json.path(), () -> Conversions.catalogItem(key.name(), item));
    return new Sent(json.path(), key, item);
  }

  private InputTopicWriter writer() {
    return writes.writer();
  }
}
