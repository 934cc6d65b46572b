package io.medley.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/**
 * Jester's closed loop through the HTTP API, from a cold start. Each user is shown five jokes three
 * times, and clicks those that they rated above 5.
 */
public final class JesterRun {
  private static final String CATALOG = "/api/catalogs/jokes";
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int JOKES = 100;
  private static final int VISITS = 3;
  private static final int SIZE = 5;
  private static final double LIKED_ABOVE = 5;

  /** Few, since in the reference each user comes after the last has gone. */
  private static final int USERS_AT_ONCE = 4;

  private JesterRun() {}

  /** Takes the number of users. */
  public static void main(String[] args) throws Exception {
    List<String> users = shuffledRows().subList(0, Integer.parseInt(args[0]));
    ScratchService.with(
        (service, folder) -> {
          ApiClient api = new ApiClient(service.httpUrl());
          List<String> jokes =
              IntStream.rangeClosed(1, JOKES).mapToObj("{\"id\": \"%d\"}"::formatted).toList();
          api.send("POST", CATALOG + "/items?wait=true", jokes.toString());
          List<Callable<Integer>> sessions =
              users.stream()
                  .<Callable<Integer>>map(row -> () -> clicks(api, row.split(",", -1)))
                  .toList();
          ExecutorService pool = Executors.newFixedThreadPool(USERS_AT_ONCE);
          try {
            double clicks = 0;
            for (Future<Integer> session : pool.invokeAll(sessions)) {
              clicks += session.get();
            }
            System.out.println("rate " + clicks / users.size() / VISITS / SIZE);
          } finally {
            pool.shutdownNow();
          }
        });
  }

  /** The row has the user's name, and then their rating of each joke. */
  private static int clicks(ApiClient api, String[] row) throws IOException, InterruptedException {
    String user = "\"user\": \"" + row[0] + "\"";
    Set<String> clicked = new HashSet<>();
    for (int visit = 0; visit < VISITS; visit++) {
      String request = "{%s, \"size\": %d}".formatted(user, SIZE);
      JsonNode set = JSON.readTree(api.answer("POST", CATALOG + "/recommend", request).body());
      List<String> shown = set.required("items").findValuesAsText("id");
      String origin = user + ", \"selection\": \"" + set.required("id").asText() + "\"";
      List<String> clicks = new ArrayList<>();
      for (String joke : shown) {
        if (Double.parseDouble(row[Integer.parseInt(joke)]) > LIKED_ABOVE && clicked.add(joke)) {
          clicks.add("{%s, \"item\": %s, \"event\": \"click\"}".formatted(origin, joke));
        }
      }
      String wait = "?wait=" + (visit < VISITS - 1);
      api.send(
          "POST", CATALOG + "/impressions" + wait, "{%s, \"items\": %s}".formatted(origin, shown));
      if (!clicks.isEmpty()) {
        api.send("POST", CATALOG + "/feedback" + wait, clicks.toString());
      }
    }
    return clicked.size();
  }

  private static List<String> shuffledRows() throws IOException {
    Path file = Path.of(System.getProperty("medley.data"), "jester/ratings-wide.csv.gz");
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      List<String> rows =
          new ArrayList<>(new String(in.readAllBytes(), UTF_8).lines().skip(1).toList());
      Collections.shuffle(rows, new Random(1));
      return rows;
    }
  }
}
