package io.medley.server.routes;

import io.medley.server.transport.Call;
import io.medley.server.transport.Peers;
import io.medley.server.transport.Router;
import java.io.IOException;
import java.util.Map;
import java.util.function.Supplier;

/**
 * Whether a catalogue has anything at all, if only feedback. Other instances ask its owner that.
 */
record PresenceRoute(Supplier<Backend> backend) {
  private static final String FIELD = "holdsAnything";

  void addTo(Router router) {
    router.get(
        CatalogRoutes.CATALOG + "/presence",
        call -> call.json(Map.of(FIELD, holdsAnything(call, backend.get()))));
  }

  static boolean holdsAnything(Call call, Backend here) throws IOException {
    if (here.catalogs().owns(call.catalog())) {
      return here.catalogs().holdsAnything(call.catalog());
    }
    String target = Peers.pathOf(call.catalog()) + "/presence";
    return here.peers().ask(call, here.peers().owner(call), target).path(FIELD).asBoolean();
  }
}
