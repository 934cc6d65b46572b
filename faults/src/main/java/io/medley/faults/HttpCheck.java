package io.medley.faults;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Checks that every instance answers HTTP for every catalogue, whoever owns it. */
final class HttpCheck {
  private static final HttpClient HTTP = HttpClient.newHttpClient();
  private static final String ITEM = "web";

  private HttpCheck() {}

  /** Writes to each catalogue through some instance, and reads item and set through all. */
  static void run(CheckedTraffic checked) throws IOException, InterruptedException {
    long start = System.currentTimeMillis();
    List<String> urls = new ArrayList<>();
    for (String name : checked.stack.instances()) {
      urls.add(checked.stack.httpUrl(name) + "/api/");
    }
    List<Runnable> reads = new ArrayList<>();
    int turn = 0;
    for (String catalog : Traffic.CATALOGS) {
      Item item = checked.traffic.item(catalog);
      String path = "catalogs/" + catalog + "/items/" + ITEM;
      put(urls.get(turn++ % urls.size()) + path, item);
      checked.ledger.item(new Key(catalog, ITEM), item);
      for (String url : urls) {
        String clock = url + "selections/" + catalog + "/" + Traffic.CLOCK;
        reads.add(() -> await(checked, url + path, body -> body.contains(item.getTitle() + '"')));
        reads.add(() -> await(checked, clock, body -> sentAt(body) > start));
      }
    }
    reads.forEach(Runnable::run);
  }

  static boolean isReady(String url) throws IOException, InterruptedException {
    return send(request(url + "/health/ready")).statusCode() == 200;
  }

  /** Whether a catalogue without items exists, which it does once its settings are in force. */
  static boolean hasSettings(Stack stack, String catalog) throws IOException, InterruptedException {
    return get(stack, "catalogs/" + catalog).statusCode() == 200;
  }

  /** Asks the first instance, for a path under {@code /api/}. */
  static HttpResponse<String> get(Stack stack, String path)
      throws IOException, InterruptedException {
    return send(request(stack.httpUrl(stack.instances().iterator().next()) + "/api/" + path));
  }

  /** Writes through the first instance, to a path under {@code /api/}. */
  static HttpResponse<String> write(Stack stack, String method, String path, String json)
      throws IOException, InterruptedException {
    String url = stack.httpUrl(stack.instances().iterator().next()) + "/api/" + path;
    return send(request(url).method(method, BodyPublishers.ofString(json)));
  }

  /** The same, for a write that must be accepted. */
  static void mustWrite(Stack stack, String method, String path, String json)
      throws IOException, InterruptedException {
    HttpResponse<String> answer = write(stack, method, path, json);
    if (answer.statusCode() / 100 != 2) {
      throw new IllegalStateException(method + " " + path + " answered " + answer.body());
    }
  }

  static String metrics(String url) throws IOException, InterruptedException {
    return send(request(url + "/metrics")).body();
  }

  private static long sentAt(String clock) {
    return Traffic.sentAt(Checker.titles(RecordJson.read(clock, Selection.class)).get(0));
  }

  private static void put(String url, Item item) throws IOException, InterruptedException {
    HttpResponse<String> answer =
        send(
            request(url)
                .header("Content-Type", "application/json")
                .PUT(BodyPublishers.ofString(RecordJson.write(item))));
    if (answer.statusCode() / 100 != 2) {
      throw new IllegalStateException("PUT " + url + " answered " + answer.body());
    }
  }

  /** A late rebalance may bring a 503, which asks for another try. */
  private static void await(CheckedTraffic checked, String url, Predicate<String> current) {
    checked.stack.await(
        url + " is up to date",
        () -> {
          HttpResponse<String> answer = send(request(url));
          if (!List.of(200, 404, 503).contains(answer.statusCode())) {
            throw new IllegalStateException("GET " + url + " answered " + answer.body());
          }
          return answer.statusCode() == 200 && current.test(answer.body());
        });
  }

  private static HttpRequest.Builder request(String url) {
    return HttpRequest.newBuilder(URI.create(url))
        .version(HttpClient.Version.HTTP_1_1)
        .timeout(Stack.LONGEST_WAIT);
  }

  private static HttpResponse<String> send(HttpRequest.Builder request)
      throws IOException, InterruptedException {
    return HTTP.send(request.build(), BodyHandlers.ofString());
  }
}
