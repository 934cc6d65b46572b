package io.medley.server.transport;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Adds routes behind the token check, and answers every failure with a problem document. */
@Internal
public final class Router {
  private static final Logger LOG = LoggerFactory.getLogger(Router.class);

  /** Answers one request. */
  public interface Action {
    void answer(Call call) throws IOException;
  }

  private final RoutesConfig routes;
  private final Tokens tokens;
  private final Bodies bodies;

  public Router(RoutesConfig routes, Tokens tokens, int maxBodyBytes) {
    this.routes = routes;
    this.tokens = tokens;
    bodies = new Bodies(maxBodyBytes);
    routes.exception(Refusal.class, (problem, http) -> refuse(http, problem));
    routes.exception(HttpResponseException.class, (e, http) -> refuse(http, problem(e, http)));
    routes.exception(
        InvalidStateStoreException.class,
        (e, http) -> refuse(http, Refusal.unavailable("the store is moving or being restored")));
    routes.exception(
        Exception.class,
        (e, http) -> {
          if (!http.res().isCommitted()) {
            LOG.warn("{} {} failed", http.method(), Text.oneLine(http.path(), 200), e);
            refuse(http, new Refusal(500, null, "the service failed; its log says why"));
          }
        });
  }

  public void get(String path, Action action, String... parameters) {
    add(HandlerType.GET, path, false, action, parameters);
  }

  /** A GET that is answered with a stream of events. */
  public void stream(String path, Action action, String... parameters) {
    get(path, action, parameters);
    add(
        HandlerType.HEAD,
        path,
        false,
        call -> call.http.contentType(EventStream.MEDIA_TYPE),
        parameters);
  }

  /** A POST that changes nothing, so that the read-only token will do. */
  public void compute(String path, Action action) {
    add(HandlerType.POST, path, false, action);
  }

  /** A change. Besides its own parameters it takes {@code wait}. */
  public void write(HandlerType method, String path, Action action, String... parameters) {
    add(
        method,
        path,
        true,
        action,
        Stream.concat(Stream.of(parameters), Stream.of("wait")).toArray(String[]::new));
  }

  private void add(
      HandlerType method, String path, boolean writes, Action action, String... parameters) {
    List<String> taken = List.of(parameters);
    routes.addHttpHandler(
        method,
        path,
        http -> {
          http.header("Cache-Control", "no-store");
          boolean mayWrite = tokens.mayWrite(http.header("Authorization"));
          if (writes && !mayWrite) {
            throw new Refusal(403, "Authorization", "this token only reads");
          }
          try (Call call = new Call(http, mayWrite, bodies)) {
            call.requireOnly(taken);
            action.answer(call);
          }
        });
  }

  private static Refusal problem(HttpResponseException e, Context http) {
    String path = Text.quoted(http.path());
    if (e.getStatus() == 404) {
      return Refusal.notFound("path", "there is no route " + path + "; /openapi.json lists them");
    } else if (e.getStatus() == 405) {
      String allowed = String.join(", ", e.getDetails().values());
      http.header("Allow", allowed);
      return new Refusal(405, "method", "the method for " + path + " must be one of " + allowed);
    }
    return new Refusal(e.getStatus(), e.getDetails().get("header"), String.valueOf(e.getMessage()));
  }

  private static void refuse(Context http, Refusal problem) {
    if (problem.status() == 401) {
      http.header("WWW-Authenticate", "Bearer");
    } else if (problem.status() == 429 || problem.status() == 503) {
      http.header("Retry-After", "1");
    }
    http.status(problem.status())
        .contentType(Refusal.MEDIA_TYPE)
        .result(Call.bytes(problem.document()));
  }
}
