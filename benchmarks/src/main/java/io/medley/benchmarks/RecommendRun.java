package io.medley.benchmarks;

import io.medley.app.client.Client;
import io.medley.app.client.TopicWriter;
import io.medley.schemas.Feedback;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.server.cluster.Cluster;
import io.medley.server.settings.Settings;
import io.medley.solvers.catalog.CatalogItem;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/**
 * The broker, the service and a producer in one JVM, with wrk beside it asking for the sets of
 * MovieLens' users, of users without a history, and of nobody. It prints "name number" lines.
 */
public final class RecommendRun {
  private static final int UPDATES = 1_000;

  /** Enough to keep two cores at work. With more, wrk would only time its own queue. */
  private static final int CONNECTIONS = 4;

  private static final String SCRIPT =
      """
      function request()
        local body = '{%s"limits": {"*": 4}}'
        return wrk.format("POST", nil, {["Content-Type"] = "application/json"}, body)
      end
      """;

  private RecommendRun() {}

  /** Takes the seconds that warm the JVM up, and the seconds that each kind of request is timed. */
  public static void main(String[] args) throws Exception {
    ScratchService.with(
        (service, folder) -> {
          Settings settings = service.settings();
          try (Cluster cluster = Cluster.connect(settings);
              Client client = Client.connect(settings);
              TopicWriter<Item> items = client.itemWriter()) {
            Lag lag =
                new Lag(cluster.admin(), settings.topics().prefix(), settings.topics().items());
            Updates updates = new Updates(items, lag);
            updates.load();
            String user = "' .. math.random(%s) .. '".formatted(sendRatings(client));
            Map<String, String> fields = new LinkedHashMap<>();
            fields.put("known", "\"user\": \"" + user + "\", ");
            fields.put("new", "\"user\": \"visitor" + user + "\", ");
            fields.put("nobody", "");
            updates.drain();
            String url = service.httpUrl() + "/api/catalogs/" + Updates.CATALOG + "/recommend";
            try (Updates.Flow flow = updates.flow(UPDATES)) {
              int warmUp = Integer.parseInt(args[0]);
              int timed = Integer.parseInt(args[1]);
              for (Map.Entry<String, String> kind : fields.entrySet()) {
                Wrk wrk = new Wrk(folder, SCRIPT.formatted(kind.getValue()), CONNECTIONS);
                wrk.run(url, warmUp);
                wrk.run(url, timed).forEach(line -> System.out.println(kind.getKey() + " " + line));
                // The first kind has warmed most of the code.
                warmUp = timed;
              }
            }
          }
        });
  }

  /** Each rating goes to the item that stands for its film. Returns the number of users. */
  private static int sendRatings(Client client) throws IOException {
    Map<String, String> itemOfFilm = new HashMap<>();
    for (CatalogItem film : Data.read(Data.FILMS)) {
      itemOfFilm.put(film.id(), String.valueOf(itemOfFilm.size()));
    }
    Ratings ratings = Ratings.read();
    try (TopicWriter<Feedback> feedback = client.feedbackWriter()) {
      ratings
          .byUser()
          .forEach(
              (user, past) -> {
                for (Feedback one : past) {
                  one.setItem(Objects.requireNonNull(itemOfFilm.get(one.getItem())));
                  feedback.send(new Key(Updates.CATALOG, user), one);
                }
              });
      feedback.flush();
    }
    return ratings.byUser().size();
  }
}
