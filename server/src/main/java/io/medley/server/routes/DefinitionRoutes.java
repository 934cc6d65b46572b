package io.medley.server.routes;

import static io.javalin.http.HandlerType.DELETE;
import static io.javalin.http.HandlerType.PATCH;
import static io.javalin.http.HandlerType.PUT;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Feed;
import io.medley.schemas.Key;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.routes.RecentWrites.Write;
import io.medley.server.routes.Writes.AfterCatalog;
import io.medley.server.transport.Call;
import io.medley.server.transport.MergePatch;
import io.medley.server.transport.RawJson;
import io.medley.server.transport.Refusal;
import io.medley.server.transport.Router;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Overview;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.rule.Rule;
import io.medley.solvers.selection.RuleCheck;
import io.medley.topology.Catalogs;
import io.medley.topology.Conversions;
import io.medley.topology.intake.CatalogRules;
import java.io.IOException;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * Writes of feeds and of catalogues' settings. A write that depends on what is there is an edit.
 * The catalogue's owner makes its edits one at a time, each once it has taken in all earlier
 * writes, so that none undoes another.
 */
final class DefinitionRoutes {
  /** What {@code GET ~} gives beside the name and the settings, and nobody can set. */
  private static final List<String> FIGURES =
      List.of("items", "dimension", "feeds", "embedding", "model");

  /** Gives the definition that follows the current one; null stands for no feed. */
  private interface FeedEdit {
    @Nullable Feed after(@Nullable Feed current);
  }

  /** Catalogues share these by the hash of their names. */
  private final List<Lock> turns =
      Stream.<Lock>generate(() -> new ReentrantLock(true)).limit(64).toList();

  private final Supplier<Backend> backend;
  private final Writes writes;

  DefinitionRoutes(Supplier<Backend> backend, Writes writes) {
    this.backend = backend;
    this.writes = writes;
  }

  void addTo(Router router) {
    router.write(PUT, CatalogRoutes.CATALOG, call -> editSettings(call, MergePatch::replacing));
    router.write(
        PATCH, CatalogRoutes.CATALOG, call -> editSettings(call, DefinitionRoutes::mergeSettings));
    router.write(PUT, CatalogRoutes.FEED, this::putFeed);
    router.write(PATCH, CatalogRoutes.FEED, this::patchFeed);
    router.write(DELETE, CatalogRoutes.FEED, this::deleteFeed);
  }

  /** The ETag of a feed or of settings, which is the same on every instance. */
  static String etagOf(SpecificRecord definition) {
    return Call.etagOf(Call.bytes(RecordJson.toTree(definition)));
  }

  private void editSettings(Call call, BiFunction<ObjectNode, RawJson.Fields, RawJson> combine)
      throws IOException {
    String catalog = call.catalog();
    Refusal.naming("catalog", () -> Key.requireCatalog(catalog));
    RawJson.Fields given = settingsIn(call.body().fields().withoutOwnName("name", catalog));
    edit(
        call,
        writes.writer().topics().catalogs(),
        write -> {
          if (call.http.method().equals(PATCH)) {
            writes.requireCatalog(call);
          }
          CatalogSettings current = catalogs().settings(catalog);
          call.requirePreconditions(etagOf(current));
          CatalogSettings next =
              combine.apply(RecordJson.toTree(current), given).as(CatalogSettings.class);
          Refusal.checking(
              given.path(),
              () -> {
                CatalogRules.checked(next, backend.get().settings().partitions());
                catalogs().requireUsable(catalog, next);
                return next;
              });
          write.etag = etagOf(next);
          return List.of(writes.writer().settings(catalog, next));
        });
  }

  /** The settings may stand alone, or within what {@code GET ~} gives. */
  private static RawJson.Fields settingsIn(RawJson.Fields body) {
    if (!body.has("settings")) {
      return body;
    }
    RawJson.Fields settings = body.take("settings").fields();
    body.left().keySet().removeAll(FIGURES);
    body.requireNoMore();
    return settings;
  }

  /** An event in the patch stands for that event in any spelling. */
  private static RawJson mergeSettings(ObjectNode current, RawJson.Fields patch) {
    RawJson events = patch.left().get("events");
    if (events != null && events.isObject()) {
      Set<String> named =
          Refusal.checking(
              patch.path(),
              () ->
                  events.entries().left().keySet().stream()
                      .map(FeedbackRules::eventName)
                      .collect(Collectors.toSet()));
      current
          .withObjectProperty("events")
          .properties()
          .removeIf(event -> named.contains(FeedbackRules.eventName(event.getKey())));
    }
    return MergePatch.merging(current, patch);
  }

  private void putFeed(Call call) throws IOException {
    Feed feed = checked(call, feedIn(call).rest());
    if (call.hasPreconditions() || !Conversions.options(feed).rules().isEmpty()) {
      editFeed(call, current -> feed);
    } else {
      writes.accept(call, write -> recordOf(call, feed, write), AfterCatalog.NONE);
    }
  }

  private void patchFeed(Call call) throws IOException {
    RawJson.Fields patch = feedIn(call);
    editFeed(
        call,
        current -> {
          if (current == null) {
            throw CatalogRoutes.noSuchFeed(call.feed());
          }
          ObjectNode kept = RecordJson.toTree(current);
          if (patch.has("noRefine")) {
            kept.remove("refine");
          }
          return checked(call, MergePatch.merging(kept, patch));
        });
  }

  private void deleteFeed(Call call) throws IOException {
    if (call.hasPreconditions()) {
      editFeed(call, current -> null);
    } else {
      writes.acceptDeletion(call, writes.writer().feed("", call.feed(), null), AfterCatalog.NONE);
    }
  }

  private static RawJson.Fields feedIn(Call call) {
    String name = call.feed().name();
    return call.body().fields().withoutOwnName("name", name);
  }

  private static Feed checked(Call call, RawJson json) {
    Feed feed = json.as(Feed.class);
    Refusal.checking("", () -> Conversions.options(feed));
    Refusal.naming("feed", () -> Conversions.requireKey(call.feed(), feed));
    return feed;
  }

  private List<ProducerRecord<byte[], byte[]>> recordOf(
      Call call, @Nullable Feed feed, Write write) {
    write.etag = feed == null ? null : etagOf(feed);
    return List.of(writes.writer().feed("", call.feed(), feed));
  }

  private void editFeed(Call call, FeedEdit edit) throws IOException {
    Key key = call.feed();
    edit(
        call,
        writes.writer().topics().feeds(),
        write -> {
          Feed current = catalogs().feed(key);
          call.requirePreconditions(current == null ? null : etagOf(current));
          Feed next = edit.after(current);
          if (next != null && (current == null || !rulesOf(next).equals(rulesOf(current)))) {
            requireKnownAttributes(call, Conversions.options(next));
          }
          return recordOf(call, next, write);
        });
  }

  private static List<Rule> rulesOf(Feed feed) {
    return Conversions.options(feed).rules();
  }

  /** For the owner: refuses a rule that does not suit the catalogue's items. */
  private void requireKnownAttributes(Call call, Options options) throws IOException {
    if (options.rules().isEmpty()) {
      return;
    }
    // The items that bring an attribute may still be on their way.
    writes.awaitEarlierItems(call, catalogs().split().plan(call.catalog()) != null);
    Overview items = catalogs().snapshot(call.catalog()).overview();
    Refusal.checking(
        "",
        () -> {
          RuleCheck.requireOfFeed(items, options);
          return options;
        });
  }

  private void edit(Call call, String topic, Writes.Records edited) throws IOException {
    Lock turn = turns.get(Math.floorMod(call.catalog().hashCode(), turns.size()));
    writes.acceptAtOwner(
        call,
        topic,
        () -> {
          WriteBarrier barrier = writes.before(call);
          barrier.awaitLock(turn);
          try {
            return writes.send(
                call,
                write -> {
                  barrier.awaitEarlierWrites(List.of(topic));
                  return edited.make(write);
                });
          } finally {
            turn.unlock();
          }
        },
        AfterCatalog.NONE);
  }

  private Catalogs catalogs() {
    return backend.get().catalogs();
  }
}
