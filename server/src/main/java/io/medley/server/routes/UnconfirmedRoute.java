package io.medley.server.routes;

import io.javalin.http.HandlerType;
import io.medley.server.transport.Call;
import io.medley.server.transport.Refusal;
import io.medley.server.transport.Router;
import java.io.IOException;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * How instances tell each other of a write that got a 503, so that any of them knows its repeat.
 * They cannot do so through Kafka, which has just failed to answer.
 */
record UnconfirmedRoute(Supplier<Backend> backend) implements RecentWrites.Others {
  private static final String PATH = "/api/unconfirmed/";

  static void addTo(Router router, RecentWrites recent) {
    router.write(HandlerType.PUT, PATH + "{request}", call -> hear(call, recent), "key");
  }

  @Override
  public void tell(Call call, UUID request, @Nullable String key) {
    backend.get().peers().tellAll(call, PATH + request + (key == null ? "" : "?key=" + key));
  }

  private static void hear(Call call, RecentWrites recent) throws IOException {
    UUID request =
        Refusal.checking("request", () -> UUID.fromString(call.http.pathParam("request")));
    String key = call.query("key");
    recent.hear(
        request,
        key == null ? null : Refusal.checking("key", () -> UUID.fromString(key)).toString());
    call.http.status(202);
    call.json(Map.of("accepted", 0));
  }
}
