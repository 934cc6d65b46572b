package io.medley.server.routes;

import io.medley.server.transport.Call;
import io.medley.server.transport.Peers;
import io.medley.server.transport.Refusal;
import io.medley.server.transport.Router;
import io.medley.topology.view.CatalogView;
import io.medley.topology.view.Mark;
import java.io.IOException;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.kafka.streams.state.HostInfo;
import org.slf4j.LoggerFactory;

/** Whether an instance's view of a catalogue shows a write. One that waits asks every instance. */
record ViewRoute(Supplier<Backend> backend) {
  void addTo(Router router) {
    router.get(CatalogRoutes.CATALOG + "/view", this::answer, "sender", "number");
  }

  static boolean showsHere(Backend here, String catalog, Mark mark) {
    CatalogView view = here.catalogs().view(catalog);
    return view != null && view.showsAllBefore(mark);
  }

  /** Whether any other instance says that it is behind. One that cannot answer serves no reads. */
  static boolean isAnyOtherBehind(Call call, Backend here, Mark mark) throws IOException {
    String target =
        "%s/view?sender=%s&number=%s"
            .formatted(Peers.pathOf(call.catalog()), mark.sender(), mark.number());
    for (HostInfo peer : here.peers().known()) {
      try {
        if (!here.peers().ask(call, peer, target).path("shown").asBoolean()) {
          return true;
        }
      } catch (Refusal away) {
        LoggerFactory.getLogger(ViewRoute.class).debug("Not waiting for {}", peer, away);
      }
    }
    return false;
  }

  private void answer(Call call) throws IOException {
    Mark mark =
        new Mark(
            (int) call.number("sender", 0, 0, Integer.MAX_VALUE),
            call.number("number", 0, 0, Long.MAX_VALUE));
    call.json(Map.of("shown", showsHere(backend.get(), call.catalog(), mark)));
  }
}
