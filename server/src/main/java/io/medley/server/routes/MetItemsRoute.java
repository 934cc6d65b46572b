package io.medley.server.routes;

import io.medley.schemas.Key;
import io.medley.server.transport.Call;
import io.medley.server.transport.Peers;
import io.medley.server.transport.Refusal;
import io.medley.server.transport.Router;
import io.medley.solvers.personal.History;
import java.io.IOException;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;

/** The items in a user's history. A write that waits asks this of an event that does not show. */
record MetItemsRoute(Supplier<Backend> backend) {
  void addTo(Router router) {
    router.get(CatalogRoutes.CATALOG + "/met/<user>", this::answer);
  }

  static Set<String> itemsMet(Call call, Backend here, Key user) throws IOException {
    History history = here.catalogs().history(user);
    Set<String> ids = new TreeSet<>();
    if (history != null) {
      history.items().forEach(item -> ids.add(item.item()));
    } else {
      String target =
          "/api/catalogs/%s/met/%s"
              .formatted(Peers.escape(user.catalog()), Peers.escape(user.name()));
      here.peers()
          .ask(call, here.peers().keeperOf(call, here.catalogs(), user), target)
          .path("items")
          .forEach(id -> ids.add(id.asText()));
    }
    return ids;
  }

  private void answer(Call call) throws IOException {
    if (!call.mayWrite) {
      throw new Refusal(403, "Authorization", "a user's history needs the token that writes");
    }
    call.json(Map.of("items", itemsMet(call, backend.get(), call.named("user"))));
  }
}
