package io.medley.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.app.client.Client;
import io.medley.app.client.TopicWriter;
import io.medley.schemas.Item;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.cluster.Cluster;
import io.medley.server.settings.Settings;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** The broker, the service and a producer in one JVM, with wrk beside it; prints "name number". */
public final class HttpRun {
  static final int STALLED = 20;
  private static final int UPDATES = 1_000;
  private static final String CATALOG = "/api/catalogs/" + Updates.CATALOG;
  private static final String FEED = "{\"size\": 10, \"limits\": {\"*\": 3}}";

  // Twenty readers that each pause for 2 ms. Flat out, wrk would time its own queue for a core.
  private static final int CONNECTIONS = 20;
  private static final String SCRIPT = "function delay() return 2 end";

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final String url;
  private final Wrk wrk;
  private final int seconds;

  private HttpRun(String url, Path folder, int seconds) throws IOException {
    this.url = url;
    this.wrk = new Wrk(folder, SCRIPT, CONNECTIONS);
    this.seconds = seconds;
  }

  /** Takes the seconds that the reads are measured for. */
  public static void main(String[] args) throws Exception {
    ScratchService.with(
        (service, folder) -> {
          Settings settings = service.settings();
          try (Cluster cluster = Cluster.connect(settings);
              Client client = Client.connect(settings);
              TopicWriter<Item> items = client.itemWriter()) {
            Lag lag =
                new Lag(cluster.admin(), settings.topics().prefix(), settings.topics().items());
            new HttpRun(service.httpUrl(), folder, Integer.parseInt(args[0]))
                .measure(new Updates(items, lag));
          }
        });
  }

  private void measure(Updates updates) throws Exception {
    updates.load();
    send("PUT", CATALOG + "/feeds/home", FEED);
    firstSet(Updates.CATALOG);
    System.out.println("map " + send("POST", CATALOG + "/map", ""));
    System.out.println("preview " + send("POST", CATALOG + "/preview", FEED));

    List<Socket> stalled = new ArrayList<>();
    try (Updates.Flow flow = updates.flow(UPDATES)) {
      // On two cores the compiler is still at work after half a minute.
      read(3 * seconds);
      System.out.println("event " + deletionToEvent(updates));
      stall(stalled);
      System.out.println("event stalled " + deletionToEvent(updates));
      read(seconds).forEach(System.out::println);
    } finally {
      for (Socket socket : stalled) {
        socket.close();
      }
    }
  }

  private List<String> read(int duration) throws IOException, InterruptedException {
    return wrk.run(url + "/api/selections/" + Updates.CATALOG + "/home", duration);
  }

  /** Opens streams that never read, and publishes more than their sockets hold. */
  private void stall(List<Socket> stalled) throws IOException, InterruptedException {
    URI address = URI.create(url);
    for (int i = 0; i < STALLED; i++) {
      Socket socket = new Socket();
      stalled.add(socket);
      socket.setReceiveBufferSize(4_096);
      socket.connect(new InetSocketAddress(address.getHost(), address.getPort()));
      socket.getOutputStream().write("GET /api/events HTTP/1.0\r\n\r\n".getBytes(UTF_8));
    }
    for (int i = 0; i < 6; i++) {
      String catalog = "/api/catalogs/large" + i;
      send("PUT", catalog + "/items/a", "{\"title\": \"" + "x".repeat(900_000) + "\"}");
      send("PUT", catalog + "/feeds/home", "{}");
    }
    for (int i = 0; i < 6; i++) {
      firstSet("large" + i);
    }
  }

  /** The median milliseconds from deleting a member until a stream shows a set without it. */
  private double deletionToEvent(Updates updates) throws IOException, InterruptedException {
    List<Double> millis = new ArrayList<>();
    try (Stream<Selection> stream = events(Updates.CATALOG)) {
      Iterator<Selection> sets = stream.iterator();
      Selection set = sets.next();
      while (millis.size() < Math.max(7, seconds)) {
        String id = set.getItems().get(0).getId();
        long start = System.nanoTime();
        updates.delete(id);
        while (set.getItems().stream().anyMatch(item -> item.getId().equals(id))) {
          set = sets.next();
        }
        millis.add((System.nanoTime() - start) / 1e6);
      }
    }
    Collections.sort(millis);
    return millis.get(millis.size() / 2);
  }

  private void firstSet(String catalog) throws IOException, InterruptedException {
    try (Stream<Selection> sets = events(catalog)) {
      if (sets.allMatch(set -> set.getItems().isEmpty())) {
        throw new IOException("the events of " + catalog + " ended without a set");
      }
    }
  }

  private Stream<Selection> events(String catalog) throws IOException, InterruptedException {
    URI events = URI.create(url + "/api/events?feed=home&catalog=" + catalog);
    return http.send(HttpRequest.newBuilder(events).build(), BodyHandlers.ofLines())
        .body()
        .filter(line -> line.startsWith("data: "))
        .map(line -> RecordJson.read(line.substring(6), Selection.class));
  }

  /** Returns the milliseconds that it took. */
  private double send(String method, String path, String body)
      throws IOException, InterruptedException {
    long start = System.nanoTime();
    var answer =
        http.send(
            HttpRequest.newBuilder(URI.create(url + path))
                .method(method, HttpRequest.BodyPublishers.ofString(body))
                .build(),
            BodyHandlers.ofString());
    if (answer.statusCode() >= 300) {
      throw new IOException(path + ": " + answer.body());
    }
    return (System.nanoTime() - start) / 1e6;
  }
}
