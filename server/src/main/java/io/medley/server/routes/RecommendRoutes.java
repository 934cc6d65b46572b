package io.medley.server.routes;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.transport.Call;
import io.medley.server.transport.Peers;
import io.medley.server.transport.RawJson;
import io.medley.server.transport.Refusal;
import io.medley.server.transport.Router;
import io.medley.solvers.personal.Request;
import io.medley.topology.Conversions;
import io.medley.topology.shown.SelectionId;
import io.medley.topology.view.CatalogRequests;
import io.medley.topology.view.CatalogRequests.Answer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sets that are chosen at request time. */
record RecommendRoutes(RequestRouter requestRouter, RequestSolverPool pool) {
  private static final String NAME = "recommend";

  void addTo(Router router) {
    router.compute(CatalogRoutes.CATALOG + "/" + NAME, this::recommend);
  }

  /** Answers a call of any kind with the set that a request for this feed and user gets. */
  void answerFromFeed(Call call, String feed, String user) throws IOException {
    RawJson body = new RawJson("", Call.bytes(Map.of("feed", feed, "user", user)));
    answer(call, requestRouter.route(call, Peers.pathOf(call.catalog()) + "/" + NAME, body));
  }

  private void recommend(Call call) throws IOException {
    answer(call, requestRouter.route(call));
  }

  private void answer(Call call, RequestRouter.@Nullable Routed routed) throws IOException {
    if (routed == null) {
      return;
    }
    RecommendBody body =
        RecommendBody.of(call, routed.fields(), routed.user(), routed.catalog().source()::feed);
    call.json(toJson(call, body, pool.run(() -> choose(routed, body, requestOf(routed, body)))));
  }

  /** What the body asks for. It may embed a text, so it is for a thread of the pool. */
  static Request requestOf(RequestRouter.Routed routed, RecommendBody body) {
    CatalogRequests.Source catalog = routed.catalog().source();
    Request request =
        Refusal.checking(
            "",
            () -> {
              Request asked =
                  Request.EMPTY.user(routed.history()).like(body.like()).after(body.shown());
              asked = body.query() == null ? asked : searching(routed, asked, body.query());
              return body.candidates() == null ? asked : asked.among(body.candidates());
            });
    int items = catalog.itemCount();
    SolveRoutes.requireAffordable(
        "",
        body.options(),
        request.isShared() ? items : Math.min(items, RecommendBody.MOST_CANDIDATES));
    return request;
  }

  private static Request searching(RequestRouter.Routed routed, Request request, String text) {
    Request search = routed.catalog().searching(request, text);
    if (search == null) {
      throw Refusal.unavailable("the catalogue's keyword index is being built");
    }
    return search;
  }

  static Answer choose(RequestRouter.Routed routed, RecommendBody body, Request request) {
    long start = System.nanoTime();
    String feed = Objects.requireNonNullElse(body.feedName(), NAME);
    Answer answer =
        Refusal.checking("", () -> routed.catalog().answer(feed, body.options(), request));
    Selection selection = answer.selection();
    selection.setUser(routed.history().isEmpty() ? null : routed.user());
    selection.setTrigger(NAME);
    selection.setVariant(body.variant());
    SelectionId.assign(selection);
    selection.setSolveMillis((System.nanoTime() - start) / 1e6);
    return answer;
  }

  static JsonNode toJson(Call call, RecommendBody body, Answer answer) {
    String next = next(call.catalog(), body.shown(), answer);
    return RecordJson.toTree(answer.selection()).put("next", next);
  }

  private static @Nullable String next(String catalog, List<String> before, Answer answer) {
    List<SelectedItem> items = answer.selection().getItems();
    if (items.isEmpty() || !answer.hasMore()) {
      return null;
    }
    List<String> shown = new ArrayList<>(before);
    items.forEach(item -> shown.add(item.getId()));
    if (!PageToken.canHold(shown)) {
      Conversions.warnFirst(
          answer.selection(), List.of("paging ends after " + shown.size() + " items"));
      return null;
    }
    return PageToken.write(catalog, shown);
  }
}
