package io.medley.app.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A client of one instance's API. In bodies, single quotes stand for double ones. */
record Http(String url, String token) {
  private static final HttpClient CLIENT =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  HttpResponse<String> send(String method, String path, String body, String... headers) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url + path))
            .method(method, HttpRequest.BodyPublishers.ofString(body.replace('\'', '"')));
    if (token != null) {
      request.header("Authorization", "Bearer " + token);
    }
    if (headers.length > 0) {
      request.headers(headers);
    }
    try {
      return CLIENT.send(request.build(), HttpResponse.BodyHandlers.ofString());
    } catch (IOException | InterruptedException e) {
      throw new AssertionError(method + " " + path, e);
    }
  }

  /** The JSON of a request that must succeed. */
  JsonNode ok(String method, String path, String body) {
    HttpResponse<String> answer = send(method, path, body);
    assertThat(answer.statusCode()).as(answer.body()).isIn(200, 202);
    return json(answer.body());
  }

  JsonNode get(String path) {
    return ok("GET", path, "");
  }

  JsonNode until(String path, Predicate<JsonNode> wanted) {
    HttpResponse<String> answer =
        await()
            .atMost(Deployment.PATIENCE)
            .pollInterval(Duration.ofMillis(25))
            .until(
                () -> send("GET", path, ""),
                found -> found.statusCode() == 200 && wanted.test(json(found.body())));
    return json(answer.body());
  }

  /** Items i0 and on, best first and in alike pairs, and their feed "home" of three. */
  JsonNode stock(String catalog, int count) {
    String item = "{'id':'i%d','title':'Film %<d','labels':['L%d'],'score':%d,'features':%s}";
    List<String> vectors = List.of("[1,0,0]", "[1,0.1,0]", "[0,1,0]", "[0.1,1,0]", "[0,0,1]");
    String items =
        IntStream.range(0, count)
            .mapToObj(i -> item.formatted(i, i % 3, count - i, vectors.get(i % 5)))
            .collect(Collectors.joining(",", "[", "]"));
    String base = "/api/catalogs/" + catalog;
    ok("POST", base + "/items", items);
    until(base, size -> size.path("items").asInt() == count);
    ok("PUT", base + "/feeds/home", "{'size':3,'diversity':0,'interval':'50ms'}");
    return until("/api/selections/" + catalog + "/home", set -> true);
  }

  /** Sends a request that Java's client would not, and leaves the answer unread. */
  Socket raw(String head) throws IOException {
    URI address = URI.create(url);
    Socket socket = new Socket();
    socket.setReceiveBufferSize(4_096);
    socket.setSoTimeout((int) Deployment.PATIENCE.toMillis());
    socket.connect(new InetSocketAddress(address.getHost(), address.getPort()));
    String login = token == null ? "" : "Authorization: Bearer " + token + "\r\n";
    socket.getOutputStream().write((head + "\r\n" + login + "\r\n").getBytes(UTF_8));
    return socket;
  }

  static String etag(HttpResponse<String> answer) {
    return answer.headers().firstValue("ETag").orElseThrow(() -> new AssertionError(answer.body()));
  }

  static List<String> ids(JsonNode selection) {
    return selection.path("items").findValuesAsText("id");
  }

  static JsonNode json(String text) {
    try {
      return Reply.JSON.readTree(text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
