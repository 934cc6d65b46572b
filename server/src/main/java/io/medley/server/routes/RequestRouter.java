package io.medley.server.routes;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.Key;
import io.medley.server.transport.Call;
import io.medley.server.transport.Peers;
import io.medley.server.transport.RawJson;
import io.medley.server.transport.Refusal;
import io.medley.solvers.limits.MemoryBudget;
import io.medley.solvers.outcome.Exposure;
import io.medley.solvers.personal.History;
import io.medley.topology.Catalogs;
import io.medley.topology.Conversions;
import io.medley.topology.learning.Histories;
import io.medley.topology.plan.Plan;
import io.medley.topology.view.CatalogRequests;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Brings a request for sets to an instance that has both the user's history and the catalogue. It
 * goes first to the instance with the history. That one answers if it holds the catalogue, and
 * otherwise passes the request on to the owner, with the history in it.
 */
final class RequestRouter {
  /** The field that carries the history to the owner. A history never travels towards a client. */
  private static final String HISTORY = "userHistory";

  private static final String EXPOSURE = "userExposure";

  /** What an item takes in a view and its index, beside its features. */
  private static final int BYTES_OF_AN_ITEM = 400;

  /**
   * An owner ends a view that no request has needed for a day, so it must hear of one this often.
   */
  private static final long NANOS_BETWEEN_REMINDERS = Duration.ofHours(1).toNanos();

  /**
   * A request, with all that answering it takes.
   *
   * @param fields those of the body, but for the user
   */
  record Routed(
      RawJson.Fields fields, @Nullable String user, History history, CatalogRequests catalog) {}

  private final Supplier<Backend> backend;
  private final Map<String, Long> remindedAt = new ConcurrentHashMap<>();

  RequestRouter(Supplier<Backend> backend) {
    this.backend = backend;
  }

  /** Null if another instance has answered the call. */
  @Nullable Routed route(Call call) throws IOException {
    return route(call, call.http.req().getRequestURI(), bodyOf(call));
  }

  /** The same for a call that stands for this body, posted to this path. */
  @Nullable Routed route(Call call, String path, RawJson body) throws IOException {
    Backend here = backend.get();
    RawJson.Fields fields = body.fields();
    Key user = userIn(call, fields.takeIfGiven("user"));
    RawJson carried = Peers.isForwarded(call) ? fields.takeIfGiven(HISTORY) : null;
    History history = History.EMPTY;
    if (carried != null) {
      history = unpack(carried, fields.take(EXPOSURE));
    } else if (user != null) {
      history = here.catalogs().history(user);
      if (history == null) {
        here.peers()
            .forwardTo(
                here.peers().keeperOf(call, here.catalogs(), user), call, path, body.bytes());
        return null;
      }
    }
    CatalogRequests catalog =
        here.catalogs().owns(call.catalog())
            ? atOwner(call, here)
            : elsewhere(call, path, body, here, history, carried != null);
    return catalog == null
        ? null
        : new Routed(fields, user == null ? null : user.name(), history, catalog);
  }

  private static CatalogRequests atOwner(Call call, Backend here) {
    CatalogRequests found = here.catalogs().requests(call.catalog());
    if (found == null) {
      requireRoomForAView(call, here);
    }
    here.catalogs().split().expectRequests(call.catalog());
    for (ShardWait wait = new ShardWait();
        found == null;
        found = here.catalogs().requests(call.catalog())) {
      wait.pause("the catalogue is being copied to this instance, to answer requests");
    }
    return found;
  }

  /** Null if the owner has answered. */
  private @Nullable CatalogRequests elsewhere(
      Call call, String path, RawJson given, Backend here, History history, boolean takenForOwner)
      throws IOException {
    CatalogRequests view = here.catalogs().requests(call.catalog());
    if (view != null && (takenForOwner || !isReminderDue(call.catalog()))) {
      return view;
    } else if (takenForOwner) {
      throw Refusal.unavailable("the catalogue is moving");
    }
    ObjectNode body = (ObjectNode) Call.JSON.readTree(given.bytes());
    body.putPOJO(EXPOSURE, history.exposure());
    Histories.pack(history).forEach(body.putArray(HISTORY)::add);
    try {
      here.peers().forwardTo(here.peers().ownerOf(call.catalog()), call, path, Call.bytes(body));
      return null;
    } catch (Refusal ownerIsAway) {
      if (view == null) {
        throw ownerIsAway;
      }
      return view;
    }
  }

  private boolean isReminderDue(String catalog) {
    long now = System.nanoTime();
    Long last = remindedAt.get(catalog);
    boolean due = last == null || now - last > NANOS_BETWEEN_REMINDERS;
    if (due) {
      remindedAt.put(catalog, now);
    }
    return due;
  }

  /** A reader must not be able to run every instance out of memory. */
  private static void requireRoomForAView(Call call, Backend here) {
    Plan plan = here.catalogs().split().plan(call.catalog());
    if (plan == null || !plan.copy().stage().isFed()) {
      Catalogs.Size size = CatalogRoutes.existing(call, here);
      long bytes = size.items() * (BYTES_OF_AN_ITEM + 5L * size.dimension());
      if (!MemoryBudget.PROCESS.hasRoomFor(bytes)) {
        throw Refusal.tooLarge(
            "catalog",
            "recommend needs a copy of a split catalogue on each instance, and the heap has no room for this one's %s MB; raise -Xmx, or use feeds and previews"
                .formatted(bytes >> 20));
      }
    }
  }

  private static RawJson bodyOf(Call call) {
    RawJson body = call.body();
    return body.bytes().length == 0
        ? new RawJson("", Call.bytes(Call.JSON.createObjectNode()))
        : body;
  }

  private static @Nullable Key userIn(Call call, @Nullable RawJson user) {
    if (user == null) {
      return null;
    }
    Key key = call.key("user", user.id());
    Refusal.naming("user", () -> Conversions.requireUser(key));
    return key;
  }

  private static History unpack(RawJson carried, RawJson exposure) {
    try {
      return Histories.unpack(List.of(Call.JSON.readValue(carried.bytes(), byte[][].class)))
          .having(Call.JSON.readValue(exposure.bytes(), Exposure.class));
    } catch (IOException | RuntimeException e) {
      throw Refusal.bad(HISTORY, HISTORY + " is not as an instance of Medley writes it: " + e);
    }
  }
}
