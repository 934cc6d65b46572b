package io.medley.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.app.client.Client;
import io.medley.app.client.TopicWriter;
import io.medley.schemas.Item;
import io.medley.server.cluster.Cluster;
import io.medley.server.settings.Settings;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The broker, the service and a producer in one JVM, with wrk beside it; prints "name number". */
public final class HttpRun {
  static final int STALLED = 20;
  private static final int UPDATES = 1_000;
  private static final String CATALOG = "/api/catalogs/" + Updates.CATALOG;
  private static final String FEED = "{\"size\": 10, \"limits\": {\"*\": 3}}";

  // Twenty readers that each pause for 2 ms. Flat out, wrk would time its own queue for a core.
  private static final int CONNECTIONS = 20;
  private static final String SCRIPT = "function delay() return 2 end";

  private final ApiClient api;
  private final String url;
  private final Wrk wrk;
  private final int seconds;

  private HttpRun(String url, Path folder, int seconds) throws IOException {
    this.url = url;
    api = new ApiClient(url);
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
    api.send("PUT", CATALOG + "/feeds/home", FEED);
    api.firstSet(Updates.CATALOG);
    System.out.println("map " + api.send("POST", CATALOG + "/map", ""));
    System.out.println("preview " + api.send("POST", CATALOG + "/preview", FEED));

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
      api.send("PUT", catalog + "/items/a", "{\"title\": \"" + "x".repeat(900_000) + "\"}");
      api.send("PUT", catalog + "/feeds/home", "{}");
    }
    for (int i = 0; i < 6; i++) {
      api.firstSet("large" + i);
    }
  }

  private double deletionToEvent(Updates updates) throws IOException, InterruptedException {
    return api.removalToEvent(Updates.CATALOG, Math.max(7, seconds), updates::delete);
  }
}
