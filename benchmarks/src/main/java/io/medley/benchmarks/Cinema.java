package io.medley.benchmarks;

import io.medley.app.client.Client;
import io.medley.app.client.TopicWriter;
import io.medley.schemas.Features;
import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Impression;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.solvers.catalog.CatalogItem;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A catalogue of noisy copies of the films, with many users, as its producers send it. Each user
 * has a few consecutive ratings of one of MovieLens' users. Prices and impressions are sent only to
 * today's build, as the release has neither.
 */
final class Cinema implements AutoCloseable {
  static final String CATALOG = "films";

  /** Prices run from 0 to below this. */
  static final int PRICES = 100;

  private static final int UPDATES_A_SECOND = 1_000;
  private static final int UPDATES_FOR_EACH_VISIT = 10;
  private static final int MOST_RATINGS = 4;
  private static final int USERS_FOR_EACH_EARLIER_VISIT = 50;
  private static final int SHOWN = 10;
  private static final Duration LOG = Duration.ofDays(30);

  private final List<CatalogItem> films = Data.read(Data.FILMS);
  private final Map<String, String> itemOfFilm = new HashMap<>();

  /** User by user, each in the order of time. */
  private final List<Feedback> ratings = new ArrayList<>();

  private final Random random = new Random(1);
  private final boolean today;
  private final int items;
  private final int users;
  private final TopicWriter<Item> itemWriter;
  private final TopicWriter<Feedback> feedbackWriter;
  private final @Nullable TopicWriter<Impression> impressionWriter;
  private final ScheduledExecutorService producer = Executors.newSingleThreadScheduledExecutor();

  Cinema(Client client, Build build, int items, int users) {
    this.items = items;
    this.users = users;
    today = build == Build.TODAY;
    itemWriter = client.itemWriter();
    feedbackWriter = client.feedbackWriter();
    impressionWriter = today ? client.impressionWriter() : null;
    films.forEach(film -> itemOfFilm.put(film.id(), String.valueOf(itemOfFilm.size())));
    Ratings.read()
        .byUser()
        .values()
        .forEach(
            past ->
                past.stream()
                    .sorted(Comparator.comparing(Feedback::getTimestamp))
                    .forEach(ratings::add));
  }

  /** The films are the items with the ids from 0 to below this. */
  int filmCount() {
    return films.size();
  }

  /** The first one or two plain words of some films' titles. */
  List<String> searches(int count) {
    Pattern start = Pattern.compile("[A-Za-z]{3,}( [A-Za-z]+)?");
    return random
        .ints(0, films.size())
        .mapToObj(film -> start.matcher(films.get(film).title()))
        .filter(Matcher::lookingAt)
        .map(Matcher::group)
        .limit(count)
        .toList();
  }

  /** Sends all items and all users' ratings. */
  void load() {
    for (int id = 0; id < items; id++) {
      update(id);
    }
    long now = System.currentTimeMillis();
    for (int user = 0; user < users; user++) {
      int first = random.nextInt(ratings.size() - MOST_RATINGS);
      long time = now - Duration.ofHours(1).toMillis() - random.nextLong(LOG.toMillis());
      for (Feedback rating : ratings.subList(first, first + 1 + random.nextInt(MOST_RATINGS))) {
        time += Duration.ofMinutes(1).toMillis();
        Feedback later = feedback(itemOf(rating), FeedbackKind.RATING);
        later.setValue(rating.getValue());
        later.setTimestamp(time);
        feedbackWriter.send(key(user), later);
      }
    }
    for (int visit = 0; visit < users / USERS_FOR_EACH_EARLIER_VISIT; visit++) {
      visit();
    }
    itemWriter.flush();
    feedbackWriter.flush();
  }

  /**
   * From now on, items get new vectors and users visit, at a steady rate. The result ends only if
   * that fails.
   */
  Future<?> flow() {
    return producer.scheduleAtFixedRate(
        () -> {
          random.ints(UPDATES_FOR_EACH_VISIT, 0, items).forEach(this::update);
          visit();
        },
        0,
        1_000 * UPDATES_FOR_EACH_VISIT / UPDATES_A_SECOND,
        TimeUnit.MILLISECONDS);
  }

  @Override
  public void close() throws InterruptedException {
    producer.shutdown();
    producer.awaitTermination(1, TimeUnit.MINUTES);
    itemWriter.close();
    feedbackWriter.close();
    if (impressionWriter != null) {
      impressionWriter.close();
    }
  }

  private void update(int id) {
    CatalogItem film = films.get(id % films.size());
    Item item = Records.withDefaults(Item.class);
    item.setTitle(film.title());
    item.setLabels(film.labels());
    item.setFeatures(Features.of(Data.near(film, id, random).features()));
    if (today) {
      item.setAttributes(Map.of("price", (double) random.nextInt(PRICES)));
    }
    itemWriter.send(key(id), item);
  }

  /** A user is shown some films, popular ones the most, and views one. */
  private void visit() {
    Key user = key(random.nextInt(users));
    List<String> shown =
        random.ints(SHOWN, 0, ratings.size()).mapToObj(ratings::get).map(this::itemOf).toList();
    if (impressionWriter != null) {
      Impression impression = Records.withDefaults(Impression.class);
      impression.setItems(shown);
      impressionWriter.send(user, impression);
    }
    feedbackWriter.send(user, feedback(shown.get(random.nextInt(SHOWN)), FeedbackKind.VIEW));
  }

  private static Feedback feedback(String item, FeedbackKind kind) {
    Feedback feedback = Records.withDefaults(Feedback.class);
    feedback.setItem(item);
    feedback.setKind(kind);
    return feedback;
  }

  private String itemOf(Feedback rating) {
    return Objects.requireNonNull(itemOfFilm.get(rating.getItem()));
  }

  /** Items and users alike go by numbers. */
  private static Key key(int number) {
    return new Key(CATALOG, String.valueOf(number));
  }
}
