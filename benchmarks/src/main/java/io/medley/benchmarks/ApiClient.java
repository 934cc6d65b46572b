package io.medley.benchmarks;

import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodyHandlers;
import java.util.Arrays;
import java.util.Iterator;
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

  /**
   * How long a member took to leave, in milliseconds.
   *
   * @param solveMillis the part of that in which the next set was chosen
   */
  record Departure(double millis, double solveMillis) {}

  /** Removes a member, and waits until a stream shows a set without it. */
  Departure remove(String catalog, Removal removal) throws IOException, InterruptedException {
    try (Stream<Selection> stream = events(catalog)) {
      Iterator<Selection> sets = stream.iterator();
      Selection set = sets.next();
      String id = set.getItems().get(0).getId();
      long start = System.nanoTime();
      removal.remove(id);
      while (set.getItems().stream().anyMatch(item -> item.getId().equals(id))) {
        set = sets.next();
      }
      return new Departure((System.nanoTime() - start) / 1e6, set.getSolveMillis());
    }
  }

  /** The median milliseconds that so many members take to leave, one after another. */
  double removalToEvent(String catalog, int times, Removal removal)
      throws IOException, InterruptedException {
    double[] millis = new double[times];
    for (int time = 0; time < times; time++) {
      millis[time] = remove(catalog, removal).millis();
    }
    Arrays.sort(millis);
    return millis[times / 2];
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
