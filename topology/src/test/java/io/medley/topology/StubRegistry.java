package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Selection;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.avro.Schema;

/** A loopback registry that knows three schemas, and can be made to fail. */
final class StubRegistry implements AutoCloseable {
  static final byte[] ITEM_MARK = {0, 0, 0, 0, 1};
  static final byte[] STRING_MARK = {0, 0, 0, 0, 4};
  static final byte[] FEED_MARK = {0, 0, 0, 0, 2};

  private static final Map<String, Schema> SCHEMAS =
      Map.of(
          "/schemas/ids/1", Item.getClassSchema(),
          "/schemas/ids/2", Feed.getClassSchema(),
          "/schemas/ids/3", Selection.getClassSchema(),
          "/schemas/ids/4", Schema.create(Schema.Type.STRING));

  /** How many of the next requests get a 503. */
  final AtomicInteger failures = new AtomicInteger();

  private final HttpServer server;

  StubRegistry() {
    try {
      server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext("/", this::answer);
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort();
  }

  @Override
  public void close() {
    server.stop(0);
  }

  private void answer(HttpExchange exchange) throws IOException {
    Schema schema = SCHEMAS.get(exchange.getRequestURI().getPath());
    ObjectNode body = JsonNodeFactory.instance.objectNode();
    int status = 200;
    if (failures.getAndUpdate(left -> Math.max(0, left - 1)) > 0) {
      status = 503;
    } else if (exchange.getRequestMethod().equals("POST")) {
      body.put("id", 3);
    } else if (schema != null) {
      body.put("schema", schema.toString());
    } else {
      status = 404;
      body.put("error_code", 40403);
    }
    try (exchange) {
      exchange.getRequestBody().readAllBytes();
      exchange.sendResponseHeaders(status, 0);
      exchange.getResponseBody().write(body.toString().getBytes(UTF_8));
    }
  }
}
