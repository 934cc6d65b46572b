package io.medley.app.api.routes;

import static io.javalin.http.HandlerType.DELETE;
import static io.javalin.http.HandlerType.POST;
import static io.javalin.http.HandlerType.PUT;

import io.medley.app.api.transport.Call;
import io.medley.app.api.transport.ConcurrencyLimit;
import io.medley.app.api.transport.RawJson;
import io.medley.app.api.transport.Refusal;
import io.medley.app.api.transport.Router;
import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.topology.Conversions;
import io.medley.topology.intake.CatalogRules;
import io.medley.topology.requests.CatalogRequests.Progress;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;

/** Writes. Every record of a request is checked before any is sent. */
record WriteRoutes(Supplier<Backend> backend, Duration waitTimeout, ConcurrencyLimit waiting) {
  static final int MOST_RECORDS = 20_000;

  private record Sent(String path, Key key, Item item) {}

  /** What a write with {@code wait} waits for once the catalogue has it. */
  private interface PersonalSets {
    PersonalSets NONE = (barrier, progress) -> {};

    void await(WriteBarrier barrier, Progress progress) throws IOException;
  }

  /** Fewer may wait than may have a body, so that other requests still get in. */
  WriteRoutes(Supplier<Backend> backend, Duration waitTimeout) {
    this(
        backend,
        waitTimeout,
        new ConcurrencyLimit(24, "too many writes are waiting for reads to show them"));
  }

  void addTo(Router router) {
    router.write(PUT, CatalogRoutes.CATALOG, this::putSettings);
    router.write(POST, CatalogRoutes.ITEMS, this::postItems);
    router.write(PUT, CatalogRoutes.ITEM, this::putItem);
    router.write(
        DELETE,
        CatalogRoutes.ITEM,
        call -> accept(call, writer().item("", call.named("id"), null)));
    router.write(PUT, CatalogRoutes.FEED, this::putFeed);
    router.write(
        DELETE, CatalogRoutes.FEED, call -> accept(call, writer().feed("", call.feed(), null)));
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

  private void putSettings(Call call) throws IOException {
    String catalog = call.catalog();
    Refusal.naming("catalog", () -> Key.requireCatalog(catalog));
    CatalogSettings settings = call.body().as(CatalogSettings.class);
    Refusal.checking(
        "", () -> CatalogRules.checked(settings, backend.get().settings().partitions()));
    accept(call, writer().settings(catalog, settings));
  }

  private void eraseUser(Call call) throws IOException {
    Key user = call.named("user");
    Refusal.naming("user", () -> Conversions.requireUser(user));
    accept(
        call,
        List.of(writer().feedback("", user, null)),
        (barrier, progress) -> barrier.awaitErasure(progress, user.name()));
  }

  private void putItem(Call call) throws IOException {
    Key key = call.named("id");
    RawJson item = withoutOwnName(call.body(), "id", key.name());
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

  private void putFeed(Call call) throws IOException {
    Key key = call.feed();
    Feed feed = withoutOwnName(call.body(), "name", key.name()).as(Feed.class);
    Refusal.checking("", () -> Conversions.options(feed));
    Refusal.naming("feed", () -> Conversions.requireKey(key, feed));
    accept(call, writer().feed("", key, feed));
  }

  private void postFeedback(Call call) throws IOException {
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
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
      Refusal.checking(
          element.path(), () -> Conversions.reaction(key, event, System.currentTimeMillis()));
      records.add(writer().feedback(element.path(), key, event));
      met.computeIfAbsent(key.name(), unused -> new HashSet<>()).add(id);
      if (event.getRetract()) {
        takingBack.add(key.name());
      }
    }
    met.keySet().removeAll(takingBack);
    accept(call, records, (barrier, progress) -> barrier.awaitPersonalSets(progress, met));
  }

  private void takeBackFeedback(Call call) throws IOException {
    Key user = call.key("user", requiredQuery(call, "user"));
    Refusal.naming("user", () -> Conversions.requireUser(user));
    Feedback retraction = Records.withDefaults(Feedback.class);
    retraction.setItem(call.key("item", requiredQuery(call, "item")).name());
    retraction.setEvent(call.query("event"));
    retraction.setRetract(true);
    Refusal.checking("", () -> Conversions.reaction(user, retraction, System.currentTimeMillis()));
    accept(call, writer().feedback("", user, retraction));
  }

  private static String requiredQuery(Call call, String name) {
    String value = call.query(name);
    if (value == null) {
      throw Refusal.bad(name, name + " is missing from the query");
    }
    return value;
  }

  private void acceptItems(Call call, List<Sent> items) throws IOException {
    DimensionCheck dimensions = new DimensionCheck(call, backend.get());
    List<ProducerRecord<byte[], byte[]>> records = new ArrayList<>();
    for (Sent sent : items) {
      dimensions.require(sent.path(), sent.key().name(), sent.item().getFeatures().size());
      records.add(writer().item(sent.path(), sent.key(), sent.item()));
    }
    accept(call, records);
  }

  private static Sent checked(Key key, RawJson json) {
    Item item = json.as(Item.class);
    Refusal.checking(json.path(), () -> Conversions.catalogItem(key.name(), item));
    return new Sent(json.path(), key, item);
  }

  /** The body may repeat the name in the path, so that the answer to a GET can be PUT back. */
  private static RawJson withoutOwnName(RawJson body, String field, String name) {
    RawJson.Fields fields = body.fields();
    if (fields.has(field) && !fields.take(field).id().equals(name)) {
      throw Refusal.bad(field, field + " differs from the one in the path; leave it out");
    }
    return fields.rest();
  }

  private void accept(Call call, ProducerRecord<byte[], byte[]> record) throws IOException {
    accept(call, List.of(record));
  }

  private void accept(Call call, List<ProducerRecord<byte[], byte[]>> records) throws IOException {
    accept(call, records, PersonalSets.NONE);
  }

  private void accept(Call call, List<ProducerRecord<byte[], byte[]>> records, PersonalSets sets)
      throws IOException {
    if (call.flag("wait")) {
      try (ConcurrencyLimit.Permit permit = waiting.acquire()) {
        Map<TopicPartition, Long> ends = writer().send(records);
        WriteBarrier barrier = new WriteBarrier(call, backend.get(), waitTimeout);
        sets.await(barrier, barrier.awaitCatalog(ends));
      }
    } else {
      writer().send(records);
      call.http.status(202);
    }
    call.json(Map.of("accepted", records.size()));
  }

  private InputTopicWriter writer() {
    return backend.get().writer();
  }
}
