package io.medley.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;

/** A loopback server with canned answers. */
public final class MockRegistry implements AutoCloseable {
  public record Answer(int status, String body) {}

  public record Request(String line, String query, String authorization, String body) {}

  public final List<Request> requests = new CopyOnWriteArrayList<>();
  public final Map<String, Answer> routes = new ConcurrentHashMap<>();

  /** Given out, one a request, before any route is looked at. */
  public final Queue<Answer> faults = new ConcurrentLinkedQueue<>();

  /** The answer where there is no route. */
  volatile Answer otherwise = error(404, 40403, "Schema not found");

  private final HttpServer server;

  public MockRegistry() throws IOException {
    this(HttpServer.create());
  }

  public MockRegistry(HttpServer server) throws IOException {
    this.server = server;
    server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext("/", this::answer);
    server.start();
  }

  public static Answer error(int status, int code, String message) {
    return new Answer(status, "{\"error_code\":" + code + ",\"message\":\"" + message + "\"}");
  }

  public void serve(String path, Object schema) {
    Object body = JsonNodeFactory.instance.objectNode().put("schema", schema.toString());
    routes.put("GET " + path, new Answer(200, body.toString()));
  }

  public String url() {
    String scheme = server instanceof HttpsServer ? "https" : "http";
    return scheme + "://127.0.0.1:" + server.getAddress().getPort();
  }

  public Map<String, Object> config(String... more) {
    Map<String, Object> config = new HashMap<>();
    config.put("schema.registry.url", url());
    config.put("retries.wait.ms", "1");
    for (int i = 0; i < more.length; i += 2) {
      config.put(more[i], more[i + 1]);
    }
    return config;
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    String line = exchange.getRequestMethod() + " " + exchange.getRequestURI().getRawPath();
    String query = exchange.getRequestURI().getQuery();
    requests.add(
        new Request(
            line,
            query,
            exchange.getRequestHeaders().getFirst("Authorization"),
            new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
    Answer answer = faults.poll();
    if (answer == null) {
      answer = routes.getOrDefault(line + "?" + query, routes.getOrDefault(line, otherwise));
    }
    byte[] body = answer.body().getBytes(UTF_8);
    exchange.sendResponseHeaders(answer.status(), body.length == 0 ? -1 : body.length);
    exchange.getResponseBody().write(body);
    exchange.close();
  }
}
