package io.medley.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.medley.app.client.Client;
import io.medley.app.client.TopicWriter;
import io.medley.app.service.Service;
import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.personal.RatingScale;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Sends the older four fifths of a log to a service in order of time, and scores its stored sets by
 * the rest. It shares no code with {@code evaluate}, which it checks. Prints "name number" lines.
 */
public final class ReplayRun {
  static final String LOG = "movietweetings";
  private static final double GOOD = new RatingScale(1, 10).good();
  private static final int SIZE = 10;
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(10);
  private static final ObjectMapper JSON = new ObjectMapper();

  private record Event(String user, Feedback rating) {
    long time() {
      return Objects.requireNonNull(rating.getTimestamp());
    }
  }

  private final Ratings ratings = Ratings.read(LOG);
  private final List<Event> past = new ArrayList<>();

  /** For each user with a past, the films that they went on to rate well. */
  private final Map<String, Set<String>> hits = new TreeMap<>();

  private ReplayRun() {
    List<Event> all = new ArrayList<>();
    ratings.byUser().forEach((user, own) -> own.forEach(one -> all.add(new Event(user, one))));
    all.sort(Comparator.comparingLong(Event::time));
    long cut = all.get(all.size() - all.size() / 5).time();
    Map<String, Set<String>> met = new HashMap<>();
    for (Event event : all) {
      String film = event.rating().getItem();
      if (event.time() < cut) {
        past.add(event);
        met.computeIfAbsent(event.user(), user -> new HashSet<>()).add(film);
      } else if (met.containsKey(event.user())
          && !met.get(event.user()).contains(film)
          && Objects.requireNonNull(event.rating().getValue()) >= GOOD) {
        hits.computeIfAbsent(event.user(), user -> new HashSet<>()).add(film);
      }
    }
  }

  /** Takes no arguments. */
  public static void main(String[] args) throws Exception {
    ScratchService.with((service, folder) -> new ReplayRun().through(service));
  }

  private void through(Service service) throws IOException, InterruptedException {
    String api = service.httpUrl() + "/api/";
    try (Client client = Client.connect(service.settings());
        TopicWriter<Item> items = client.itemWriter();
        TopicWriter<Feedback> feedback = client.feedbackWriter();
        TopicWriter<Feed> feeds = client.feedWriter()) {
      ratings.items().forEach((id, item) -> items.send(new Key(LOG, id), item));
      items.flush();
      past.forEach(event -> feedback.send(new Key(LOG, event.user()), event.rating()));
      feedback.flush();
      await(api + "catalogs/" + LOG, it -> it.at("/model/events").asInt() == past.size());
      feeds.send(new Key(LOG, "me"), Feed.newBuilder().setPersonal(true).build());
      feeds.flush();
    }
    double sum = 0;
    for (Map.Entry<String, Set<String>> user : hits.entrySet()) {
      String url = api + "selections/" + LOG + "/me?user=" + user.getKey();
      JsonNode set = await(url, it -> it.hasNonNull("user")).path("items");
      Set<String> liked = user.getValue();
      sum +=
          gain(place -> liked.contains(set.path(place).path("id").asText()))
              / gain(place -> place < liked.size());
    }
    System.out.println("users " + hits.size());
    System.out.println("ndcg " + sum / hits.size());
  }

  private static double gain(IntPredicate isHit) {
    return IntStream.range(0, SIZE).filter(isHit).mapToDouble(i -> 1 / Math.log(i + 2)).sum();
  }

  private static JsonNode await(String url, Predicate<JsonNode> isReady)
      throws IOException, InterruptedException {
    long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
    while (System.nanoTime() < deadline) {
      JsonNode answer = get(url);
      if (isReady.test(answer)) {
        return answer;
      }
      Thread.sleep(250);
    }
    throw new IOException(url + " was not ready within " + LONGEST_WAIT);
  }

  private static JsonNode get(String url) throws IOException {
    try (InputStream body = URI.create(url).toURL().openStream()) {
      return JSON.readTree(body);
    } catch (FileNotFoundException notYet) {
      return JSON.missingNode();
    }
  }
}
