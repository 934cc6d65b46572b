package io.medley.benchmarks;

import io.medley.app.client.Client;
import io.medley.app.client.TopicWriter;
import io.medley.schemas.Features;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.solvers.personal.model.Vectors;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse.BodyHandlers;
import java.time.Duration;

/**
 * The heap that the service takes for each of many catalogues with one item, once its feed has a
 * set and it has answered a request. It prints a "name number" line.
 */
public final class SmallCatalogsRun {
  private static final int FEATURES = 1_536;
  private static final int WARM_UP = 100;
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(5);

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  private final Client client;
  private final String url;

  private SmallCatalogsRun(Client client, String url) {
    this.client = client;
    this.url = url;
  }

  /** Takes the number of catalogues. */
  public static void main(String[] args) throws Exception {
    int count = Integer.parseInt(args[0]);
    ScratchService.with(
        (service, folder) -> {
          try (Client client = Client.connect(service.settings())) {
            SmallCatalogsRun run = new SmallCatalogsRun(client, service.httpUrl());
            run.add("warm", WARM_UP);
            long before = ScaleRun.liveHeap();
            run.add("shop", count);
            System.out.println("kilobytes " + (ScaleRun.liveHeap() - before) / 1e3 / count);
          }
        });
  }

  private void add(String prefix, int count) throws IOException, InterruptedException {
    try (TopicWriter<Item> items = client.itemWriter();
        TopicWriter<Feed> feeds = client.feedWriter()) {
      for (int i = 0; i < count; i++) {
        Item item = Records.withDefaults(Item.class);
        item.setFeatures(Features.of(Vectors.seededBy(prefix + i, FEATURES, 1)));
        items.send(new Key(prefix + i, "only"), item);
        feeds.send(new Key(prefix + i, "home"), Records.withDefaults(Feed.class));
      }
      items.flush();
      feeds.flush();
    }
    for (int i = 0; i < count; i++) {
      awaitItemIn(to("/api/selections/" + prefix + i + "/home").build());
      awaitItemIn(
          to("/api/catalogs/" + prefix + i + "/recommend")
              .POST(HttpRequest.BodyPublishers.ofString("{\"candidates\": [{\"id\": \"only\"}]}"))
              .build());
    }
  }

  private HttpRequest.Builder to(String path) {
    return HttpRequest.newBuilder(URI.create(url + path));
  }

  private void awaitItemIn(HttpRequest request) throws IOException, InterruptedException {
    long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
    while (!http.send(request, BodyHandlers.ofString()).body().contains("\"id\":\"only\"")) {
      if (System.nanoTime() > deadline) {
        throw new IOException(request.uri() + " gave no set within " + LONGEST_WAIT);
      }
      Thread.sleep(50);
    }
  }
}
