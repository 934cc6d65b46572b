package io.medley.server.routes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.Feed;
import io.medley.schemas.SelectedItem;
import io.medley.server.transport.Call;
import io.medley.server.transport.RawJson;
import io.medley.server.transport.Refusal;
import io.medley.server.transport.Router;
import io.medley.solvers.personal.Page;
import io.medley.topology.Conversions;
import io.medley.topology.view.CatalogRequests.Answer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Several rows for one user in one call, with no item or group twice. */
record PageRoutes(RequestRouter requestRouter, RequestSolverPool pool) {
  static final int MOST_ROWS = 20;

  /** A row's answer, or else why it has none. */
  private record Outcome(@Nullable Answer answer, @Nullable Refusal refusal) {
    @Nullable List<String> members() {
      return answer == null
          ? null
          : answer.selection().getItems().stream().map(SelectedItem::getId).toList();
    }
  }

  void addTo(Router router) {
    router.compute(CatalogRoutes.CATALOG + "/page", this::page);
  }

  private void page(Call call) throws IOException {
    RequestRouter.Routed routed = requestRouter.route(call);
    if (routed == null) {
      return;
    }
    List<RawJson> rows = routed.fields().take("rows").elements(MOST_ROWS);
    RawJson context = routed.fields().takeIfGiven("context");
    routed.fields().requireNoMore();
    if (context != null) {
      Feed holder = new RawJson.Fields("", Map.of("context", context)).rest().as(Feed.class);
      Refusal.checking("", () -> Conversions.options(holder));
    }
    call.json(Map.of("rows", pool.run(() -> fill(call, routed, rows, context))));
  }

  private static List<JsonNode> fill(
      Call call, RequestRouter.Routed routed, List<RawJson> given, @Nullable RawJson context) {
    JsonNode[] answers = new JsonNode[given.size()];
    Map<Integer, RecommendBody> bodies = new LinkedHashMap<>();
    List<Page.Row<Outcome>> rows = new ArrayList<>();
    for (int number = 0; number < answers.length; number++) {
      try {
        RecommendBody body =
            RecommendBody.of(
                call,
                fieldsOf(given.get(number), context),
                routed.user(),
                routed.catalog().source()::feed);
        rows.add(row(routed, body));
        bodies.put(number, body);
      } catch (Refusal refusal) {
        answers[number] = failed(refusal);
      }
    }
    Iterator<Outcome> outcomes = Page.fill(rows).iterator();
    bodies.forEach(
        (number, body) -> {
          Outcome outcome = outcomes.next();
          answers[number] =
              outcome.answer() == null
                  ? failed(Objects.requireNonNull(outcome.refusal()))
                  : RecommendRoutes.toJson(call, body, outcome.answer());
        });
    return List.of(answers);
  }

  private static Page.Row<Outcome> row(RequestRouter.Routed routed, RecommendBody body) {

    return new Page.Row<>(
        body.options(),
        RecommendRoutes.requestOf(routed, body),
        request -> {
          try {
            return new Outcome(RecommendRoutes.choose(routed, body, request), null);
          } catch (Refusal refusal) {
            return new Outcome(null, refusal);
          }
        },
        Outcome::members);
  }

  /** A row's fields, with its context laid over the page's. */
  private static RawJson.Fields fieldsOf(RawJson row, @Nullable RawJson pagesContext) {
    RawJson.Fields fields = new RawJson("", row.bytes()).fields();
    if (fields.has("user")) {
      throw Refusal.bad("user", "a page has one user; give it beside rows");
    }
    if (pagesContext != null) {
      RawJson own = fields.takeIfGiven("context");
      RawJson.Fields context = pagesContext.entries();
      if (own != null) {
        context.left().putAll(own.entries().left());
      }
      fields.left().put("context", context.rest());
    }
    return fields;
  }

  private static ObjectNode failed(Refusal refusal) {
    return Call.JSON.createObjectNode().set("error", refusal.document());
  }
}
