package io.medley.app.api.routes;

import io.medley.app.api.transport.Call;
import io.medley.app.api.transport.Refusal;
import io.medley.app.api.transport.Router;
import io.medley.schemas.RecordJson;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.Text;
import io.medley.solvers.Options;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Request;
import io.medley.topology.Conversions;
import io.medley.topology.catalog.CatalogRequests;
import io.medley.topology.catalog.CatalogRequests.Answer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Sets that are chosen at request time, by the instance that holds the catalogue. */
record RecommendRoutes(Supplier<Backend> backend, RequestSolverPool pool) {
  private static final String NAME = "recommend";

  void addTo(Router router) {
    router.compute(
        CatalogRoutes.CATALOG + "/" + NAME, call -> backend.get().atOwner(call, this::recommend));
  }

  private void recommend(Call call, Backend here) throws IOException {
    String catalog = call.catalog();
    RecommendBody body = RecommendBody.of(call, here.catalogs());
    CatalogRequests requests = here.catalogs().requests(catalog);
    if (requests == null) {
      throw Refusal.notFound("catalog", "there is no catalogue " + Text.quoted(catalog));
    }
    Options options = Refusal.checking("", () -> Conversions.options(body.feed()));
    SolveRoutes.requireAffordable(
        "", options, Math.min(requests.size(), RecommendBody.MOST_CANDIDATES));
    Answer answer = pool.run(() -> Refusal.checking("", () -> answer(requests, body, options)));
    String next = next(catalog, body.shown(), answer);
    call.json(RecordJson.toTree(answer.selection()).put("next", next));
  }

  private static Answer answer(CatalogRequests requests, RecommendBody body, Options options) {
    long start = System.nanoTime();
    History history = body.user() == null ? History.EMPTY : requests.history(body.user());
    Request request = Request.EMPTY.user(history).like(body.like()).after(body.shown());
    if (body.query() != null) {
      request = request.query(requests.embed(body.query()));
    }
    if (body.candidates() != null) {
      request = request.among(body.candidates());
    }
    if (request.isShared()) {
      SolveRoutes.requireAffordable("", options, requests.size());
    }
    Answer answer =
        requests.answer(Objects.requireNonNullElse(body.feedName(), NAME), options, request);
    Selection selection = answer.selection();
    selection.setUser(history.isEmpty() ? null : body.user());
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
