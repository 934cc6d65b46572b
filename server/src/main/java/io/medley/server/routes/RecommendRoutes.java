package io.medley.server.routes;

import io.medley.schemas.Key;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.transport.Call;
import io.medley.server.transport.Peers;
import io.medley.server.transport.Refusal;
import io.medley.server.transport.Router;
import io.medley.solvers.Options;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Request;
import io.medley.topology.Catalogs;
import io.medley.topology.Conversions;
import io.medley.topology.plan.Placement;
import io.medley.topology.plan.Plan;
import io.medley.topology.view.CatalogRequests;
import io.medley.topology.view.CatalogRequests.Answer;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sets that are chosen at request time. A whole catalogue's owner answers itself. A split one's
 * passes the call on to the partition of users that has the user's history, and a copy of the
 * items.
 */
record RecommendRoutes(Supplier<Backend> backend, RequestSolverPool pool) {
  private static final String NAME = "recommend";

  /** What an item takes in a copy and its index, beside its features. */
  private static final int BYTES_OF_AN_ITEM = 400;

  void addTo(Router router) {
    router.compute(
        CatalogRoutes.CATALOG + "/" + NAME,
        call -> backend.get().atOwnerOrPart(call, this::recommend));
  }

  private void recommend(Call call, Backend here) throws IOException {
    String catalog = call.catalog();
    Integer passedTo = Peers.partOf(call);
    if (passedTo != null) {
      RecommendBody body = RecommendBody.passedOn(call);
      answer(call, body, copyOn(passedTo, catalog, here));
      return;
    }
    RecommendBody body = RecommendBody.of(call, here.catalogs()::feed);
    CatalogRequests whole = here.catalogs().requests(catalog);
    if (whole != null) {
      answer(call, body, whole);
      return;
    }
    askForCopy(call, here);
    int partition = partitionFor(catalog, body.user(), here);
    if (here.peers().hasUsers(partition)) {
      answer(call, body, copyOn(partition, catalog, here));
    } else {
      here.peers().forwardToUsers(call, partition, body.toPassOn(call));
    }
  }

  /** A reader must not be able to run every instance out of memory. */
  private static void askForCopy(Call call, Backend here) {
    Plan plan = here.catalogs().split().plan(call.catalog());
    if (plan == null || !plan.copy().stage().isFed()) {
      Catalogs.Size size = CatalogRoutes.existing(call, here);
      long bytes = size.items() * (BYTES_OF_AN_ITEM + 5L * size.dimension());
      if (bytes > Runtime.getRuntime().maxMemory() / 2) {
        throw Refusal.tooLarge(
            "catalog",
            "recommend needs a copy of a split catalogue on each instance, and this one would take about %s MB, over half of the heap; raise -Xmx, or use feeds and previews"
                .formatted(bytes >> 20));
      }
    }
    here.catalogs().split().expectRequests(call.catalog());
  }

  /** The user's partition; without a user any will do, so one of this instance's if it has one. */
  private static int partitionFor(String catalog, @Nullable String user, Backend here) {
    int partitions = here.settings().partitions();
    return user != null
        ? Placement.partitionOfUser(new Key(catalog, user), partitions)
        : IntStream.range(0, partitions)
            .filter(partition -> here.catalogs().split().requests(catalog, partition) != null)
            .findFirst()
            .orElse(0);
  }

  private static CatalogRequests copyOn(int partition, String catalog, Backend here) {
    for (ShardWait patience = new ShardWait();
        ;
        patience.pause("the catalogue is being copied to this instance, to answer requests")) {
      CatalogRequests copy = here.catalogs().split().requests(catalog, partition);
      if (copy != null) {
        return copy;
      }
    }
  }

  private void answer(Call call, RecommendBody body, CatalogRequests requests) throws IOException {
    String catalog = call.catalog();
    Options options = body.options();
    SolveRoutes.requireAffordable(
        "", options, Math.min(requests.source().itemCount(), RecommendBody.MOST_CANDIDATES));
    Answer answer = pool.run(() -> Refusal.checking("", () -> choose(requests, body, options)));
    String next = next(catalog, body.shown(), answer);
    call.json(RecordJson.toTree(answer.selection()).put("next", next));
  }

  private static Answer choose(CatalogRequests requests, RecommendBody body, Options options) {
    long start = System.nanoTime();
    History history = body.user() == null ? History.EMPTY : requests.source().history(body.user());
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
