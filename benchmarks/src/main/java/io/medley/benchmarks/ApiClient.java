package io.medley.benchmarks;

import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.stream.Stream;

/** Calls a service's HTTP API. The feed that it follows is called home. */
final class ApiClient {
  /** A way to take an item out of the sets. */
  interface Removal {
    void remove(String id) throws IOException, InterruptedException;
  }

  private final HttpClient http =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private final String url;

  ApiClient(String url) {
    this.url = url;
  }

  /** The median milliseconds from removing a member until a stream shows a set without it. */
  double removalToEvent(String catalog, int times, Removal removal)
      throws IOException, InterruptedException {
    List<Double> millis = new ArrayList<>();
    try (Stream<Selection> stream = events(catalog)) {
      Iterator<Selection> sets = stream.iterator();
      Selection set = sets.next();
      while (millis.size() < times) {
        String id = set.getItems().get(0).getId();
        long start = System.nanoTime();
        removal.remove(id);
        while (set.getItems().stream().anyMatch(item -> item.getId().equals(id))) {
          set = sets.next();
        }
        millis.add((System.nanoTime() - start) / 1e6);
      }
    }
    Collections.sort(millis);
    return millis.get(millis.size() / 2);
  }

  void firstSet(String catalog) throws IOException, InterruptedException {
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

  HttpResponse<String> answer(String method, String path, String body)
      throws IOException, InterruptedException {
    return http.send(
        HttpRequest.newBuilder(URI.create(url + path))
            .method(method, HttpRequest.BodyPublishers.ofString(body))
            .build(),
        BodyHandlers.ofString());
  }

  /** Returns the milliseconds that it took. */
  double send(String method, String path, String body) throws IOException, InterruptedException {
    long start = System.nanoTime();
    HttpResponse<String> answer = answer(method, path, body);
    if (answer.statusCode() >= 300) {
      throw new IOException(path + ": " + answer.body());
    }
    return (System.nanoTime() - start) / 1e6;
  }
}
