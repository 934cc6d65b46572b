package io.medley.server.routes;

import io.medley.schemas.Feed;
import io.medley.schemas.Records;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.transport.Call;
import io.medley.server.transport.Router;
import io.medley.solvers.Internal;
import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.algorithm.Algorithms;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;

/**
 * Every route under {@code /api}. A new group of routes is a file in this package, a line in {@link
 * #addTo} and its entry in {@code openapi.json}.
 *
 * @param backend refuses with 503 while the service is starting or stopping
 * @param maxSolves how many selections are made for requests at once, and how many maps
 */
@Internal
public record Routes(
    Supplier<Backend> backend,
    EventBroadcaster events,
    int maxSolves,
    Duration solveTimeout,
    int recommendThreads,
    Duration waitTimeout) {

  /** Few, so that overload shows as a quick refusal and not as a slow answer. */
  private static final int RECOMMENDATIONS_WAITING = 32;

  /** Registers the routes. */
  public void addTo(Router router) {
    RequestSolverPool solvers = new RequestSolverPool(maxSolves, solveTimeout);

    new CatalogRoutes(backend).addTo(router);
    new PresenceRoute(backend).addTo(router);
    new ViewRoute(backend).addTo(router);
    RecentWrites recent = new RecentWrites(new UnconfirmedRoute(backend));
    UnconfirmedRoute.addTo(router, recent);
    Writes writes = new Writes(backend, recent, waitTimeout);
    new WriteRoutes(backend, writes).addTo(router);
    new PatchRoutes(backend, writes).addTo(router);
    new ImpressionRoutes(backend, writes).addTo(router);
    new UserRoutes(backend, writes).addTo(router);
    new DropRoute(backend, writes).addTo(router);
    new DefinitionRoutes(backend, writes).addTo(router);
    new SolveRoutes(backend, solvers).addTo(router);
    RequestSolverPool recommenders =
        new RequestSolverPool(
            recommendThreads,
            RECOMMENDATIONS_WAITING,
            "too many recommendations are waiting (http.recommend.threads)",
            solveTimeout);
    RequestRouter requestRouter = new RequestRouter(backend);
    new RecommendRoutes(requestRouter, recommenders).addTo(router);
    new PageRoutes(requestRouter, recommenders).addTo(router);
    new SelectionRoutes(backend, new RecommendRoutes(new RequestRouter(backend), recommenders))
        .addTo(router);
    new MapRoutes(new RequestSolverPool(maxSolves, solveTimeout)).addTo(router, backend);
    router.stream(
        "/api/events", call -> events.subscribe(call, backend.get()), "catalog", "feed", "user");
    router.get("/api/about", Routes::about);
  }

  /** What a client needs to offer an editor. */
  record About(
      boolean mayWrite, List<String> algorithms, List<String> objectives, Object defaults) {}

  private static void about(Call call) throws IOException {
    call.json(
        new About(
            call.mayWrite,
            Algorithms.names(),
            ObjectiveKind.names(),
            RecordJson.toTree(Records.withDefaults(Feed.class))));
  }
}
