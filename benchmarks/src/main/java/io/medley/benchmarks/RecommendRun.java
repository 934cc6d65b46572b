package io.medley.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.medley.app.client.Client;
import io.medley.benchmarks.Bench.Figures;
import io.medley.server.cluster.Cluster;
import io.medley.server.settings.Settings;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;

/**
 * One build's service with a busy {@link Cinema}, and wrk beside it asking for random users' sets.
 */
final class RecommendRun implements AutoCloseable {
  /** Enough to keep two cores at work. With more, wrk would only time its own queue. */
  private static final int CONNECTIONS = 4;

  private static final int SEARCHES = 2_000;
  private static final String PATH = "/api/catalogs/" + Cinema.CATALOG;
  private static final String SCRIPT =
      """
      searches = {"%s"}
      function request()
        local body = '{%s"limits": {"*": 4}}'
        return wrk.format("POST", nil, {["Content-Type"] = "application/json"}, body)
      end
      """;

  /** What a request has beside its limits. */
  enum Kind {
    USER,
    LIKE,
    QUERY,
    NEW_USER,
    NOBODY
  }

  private final Build build;
  private final int users;
  private final ServiceProcess service;
  private final Client client;
  private final Cinema cinema;
  private final String searches;
  private final Future<?> flow;

  /** Returns once the service has taken in all items and ratings. */
  RecommendRun(ServiceProcess service, Build build, int items, int users) throws IOException {
    this.service = service;
    this.build = build;
    this.users = users;
    Settings settings = service.settings();
    client = Client.connect(settings);
    cinema = new Cinema(client, build, items, users);
    searches = String.join("\", \"", cinema.searches(SEARCHES));
    cinema.load();
    try (Cluster cluster = Cluster.connect(settings)) {
      for (String input : List.of(settings.topics().items(), settings.topics().feedback())) {
        new Lag(cluster.admin(), settings.topics().prefix(), input).awaitNone();
      }
    }
    flow = cinema.flow();
  }

  /**
   * Asks flat out. The figures are {@link Wrk}'s, and the service's processor time for an answer,
   * as "millis".
   */
  Figures ask(Kind kind, int seconds) throws Exception {
    return ask(kind, seconds, "");
  }

  /** The same at about this rate, where an answer takes so long. */
  Figures ask(Kind kind, int seconds, double rate, double answerMillis) throws Exception {
    long pause = (long) Math.max(0, 1e3 * CONNECTIONS / rate - answerMillis);
    return ask(kind, seconds, "function delay() return " + pause + " end\n");
  }

  /** What today's service says of its model; a missing node before it has one. */
  JsonNode model() throws IOException {
    try (InputStream answer = URI.create(service.httpUrl() + PATH).toURL().openStream()) {
      return new ObjectMapper().readTree(answer).path("model");
    }
  }

  private Figures ask(Kind kind, int seconds, String pacing) throws Exception {
    Wrk wrk =
        new Wrk(service.folder(), SCRIPT.formatted(searches, fields(kind)) + pacing, CONNECTIONS);
    Duration before = service.processorTime();
    Map<String, Double> figures = new HashMap<>();
    for (String line : wrk.run(service.httpUrl() + PATH + "/recommend", seconds)) {
      figures.put(
          line.substring(0, line.indexOf(' ')), Double.valueOf(line.substring(line.indexOf(' '))));
    }
    if (flow.isDone()) {
      flow.get();
    }
    double answers = Math.max(1, new Figures(figures).get("rate") * seconds);
    figures.put("millis", service.processorTime().minus(before).toMillis() / answers);
    return new Figures(figures);
  }

  /** The inside of a string in Lua. Today's requests have a rule that nine items in ten pass. */
  private String fields(Kind kind) {
    String user = field("user", "math.random(0, %s)".formatted(users - 1));
    String rule =
        build == Build.TODAY
            ? field("where", "'item.price < %s'".formatted(Cinema.PRICES * 9 / 10))
            : "";
    return rule
        + switch (kind) {
          case USER -> user;
          case LIKE -> user + field("like", "math.random(0, %s)".formatted(cinema.filmCount() - 1));
          case QUERY -> user + field("query", "searches[math.random(#searches)]");
          case NEW_USER -> field("user", "'visitor' .. math.random(%s)".formatted(users));
          case NOBODY -> "";
        };
  }

  private static String field(String name, String lua) {
    return "\"%s\": \"' .. %s .. '\", ".formatted(name, lua);
  }

  @Override
  public void close() throws InterruptedException {
    try (client) {
      cinema.close();
    }
  }
}
