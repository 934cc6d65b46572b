package io.medley.server.routes;

import static io.javalin.http.HandlerType.POST;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.schemas.Key;
import io.medley.server.transport.Call;
import io.medley.server.transport.Listing;
import io.medley.server.transport.Peers;
import io.medley.server.transport.RawJson;
import io.medley.server.transport.Refusal;
import io.medley.server.transport.Router;
import io.medley.topology.Conversions;
import io.medley.topology.intake.JobRecords;
import io.medley.topology.users.StoredUsers;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/** Shows a user's history, and merges a visitor into a member. */
record UserRoutes(Supplier<Backend> backend, Writes writes) {
  private static final String USER = CatalogRoutes.CATALOG + "/users/<user>";

  void addTo(Router router) {
    router.get(USER, this::show, Listing.PARAMETERS);
    router.write(POST, USER + "/merge", this::merge);
  }

  /** The ids of the items of those events in the user's history that pass the test. */
  static Set<String> itemsIn(Call call, Backend here, Key user, Predicate<JsonNode> wanted)
      throws IOException {
    Set<String> ids = new HashSet<>();
    String after = null;
    do {
      JsonNode page = page(call, here, user, after, Listing.MOST_ENTRIES);
      page.path("feedback")
          .valueStream()
          .filter(wanted)
          .forEach(event -> ids.add(event.path("item").asText()));
      after = page.path("next").textValue();
    } while (after != null);
    return ids;
  }

  private void show(Call call) throws IOException {
    if (!call.mayWrite) {
      throw new Refusal(403, "Authorization", "a user's history needs the token that writes");
    }
    Backend here = backend.get();
    Key user = call.named("user");
    Refusal.naming("user", () -> Conversions.requireUser(user));
    JsonNode page =
        page(call, here, user, call.query("after"), new Listing(call, "feedback").limit);
    // A mistyped catalogue must not look like a user of whom nothing is known.
    if (page.path("feedback").isEmpty()
        && !page.hasNonNull("mergedInto")
        && !Peers.isForwarded(call)
        && !PresenceRoute.holdsAnything(call, here)) {
      throw CatalogRoutes.noSuchCatalog(call);
    }
    call.json(page);
  }

  private static JsonNode page(Call call, Backend here, Key user, @Nullable String after, int limit)
      throws IOException {
    HistoryPage page = new HistoryPage(after, limit);
    StoredUsers local = here.catalogs().usersBeside(user);
    if (local != null) {
      return page.of(local.history(user), local.feedbackRules(user.catalog()))
          .put("mergedInto", local.memberOf(user));
    }
    String target =
        "%s/users/%s?limit=%s&after=%s"
            .formatted(
                Peers.pathOf(user.catalog()),
                Peers.escape(user.name()),
                limit,
                Peers.escape(Objects.requireNonNullElse(after, "")));
    return here.peers().ask(call, here.peers().keeperOf(call, here.catalogs(), user), target);
  }

  private void merge(Call call) throws IOException {
    Key member = call.named("user");
    Refusal.naming("user", () -> Conversions.requireUser(member));
    RawJson.Fields body = call.body().fields();
    Key visitor = call.key("from", body.take("from").id());
    body.requireNoMore();
    Refusal.naming("from", () -> JobRecords.merge(visitor, member.name()));
    writes.accept(
        call,
        write -> {
          ProducerRecord<byte[], byte[]> record =
              writes.writer().feedback("", visitor, JobRecords.carrier(write.arrivedAt));
          record.headers().add(JobRecords.merge(visitor, member.name()));
          return List.of(record);
        },
        (barrier, progress) -> barrier.awaitMerge(progress, visitor, member));
  }
}
