package io.medley.server.routes;

import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.transport.Call;
import io.medley.server.transport.Refusal;
import io.medley.server.transport.Router;
import io.medley.solvers.Options;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Request;
import io.medley.topology.Conversions;
import io.medley.topology.view.CatalogRequests;
import io.medley.topology.view.CatalogRequests.Answer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Sets that are chosen at request time. */
record RecommendRoutes(RequestRouter requestRouter, RequestSolverPool pool) {
  private static final String NAME = "recommend";

  void addTo(Router router) {
    router.compute(CatalogRoutes.CATALOG + "/" + NAME, this::recommend);
  }

  private void recommend(Call call) throws IOException {
    RequestRouter.Routed routed = requestRouter.route(call);
    if (routed == null) {
      return;
    }
    CatalogRequests requests = routed.catalog();
    RecommendBody body = RecommendBody.of(call, routed.fields(), requests.source()::feed);
    String catalog = call.catalog();
    Options options = body.options();
    SolveRoutes.requireAffordable(
        "", options, Math.min(requests.source().itemCount(), RecommendBody.MOST_CANDIDATES));
    Answer answer = pool.run(() -> Refusal.checking("", () -> choose(routed, body, options)));
    String next = next(catalog, body.shown(), answer);
    call.json(RecordJson.toTree(answer.selection()).put("next", next));
  }

  private static Answer choose(RequestRouter.Routed routed, RecommendBody body, Options options) {
    CatalogRequests requests = routed.catalog();
    long start = System.nanoTime();
    History history = routed.history();
    Request request = Request.EMPTY.user(history).like(body.like()).after(body.shown());
    if (body.query() != null) {
      request = request.query(requests.source().embed(body.query()));
    }
    if (body.candidates() != null) {
      request = request.among(body.candidates());
    }
    if (request.isShared()) {
      SolveRoutes.requireAffordable("", options, requests.source().itemCount());
    }
    Answer answer =
        requests.answer(Objects.requireNonNullElse(body.feedName(), NAME), options, request);
    Selection selection = answer.selection();
    selection.setUser(history.isEmpty() ? null : routed.user());
    selection.setTrigger(NAME);
    selection.setSolveMillis((System.nanoTime() - start) / 1e6);
    return answer;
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
