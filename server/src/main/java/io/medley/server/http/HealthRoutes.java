package io.medley.server.http;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpStatus;
import java.util.Map;
import java.util.function.BooleanSupplier;

/**
 * The routes that an orchestrator polls.
 *
 * @param live false once only a restart can help
 * @param ready true while the stores are restored and records are being processed
 */
public record HealthRoutes(BooleanSupplier live, BooleanSupplier ready) {

  /** Adds {@code /health/live} and {@code /health/ready}. */
  public void addTo(RoutesConfig routes) {
    routes.get("/health/live", request -> answer(request, live));
    routes.get("/health/ready", request -> answer(request, ready));
  }

  private static void answer(Context request, BooleanSupplier check) {
    boolean up = check.getAsBoolean();
    request
        .status(up ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE)
        .header("Cache-Control", "no-store")
        .json(Map.of("status", up ? "up" : "down"));
  }
}
