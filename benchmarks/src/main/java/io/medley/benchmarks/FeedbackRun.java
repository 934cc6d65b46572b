package io.medley.benchmarks;

import io.medley.app.client.Client;
import io.medley.app.client.TopicReader;
import io.medley.app.client.TopicWriter;
import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;

/**
 * Users view members of their own sets at a steady rate, while learning goes on. Each view is timed
 * from when it was due until a committed set without the item is read. The broker, the service and
 * the clients share one JVM, which prints "name number" lines.
 */
public final class FeedbackRun {
  private static final String CATALOG = "films";
  private static final int RATE = 500;

  private record View(String item, long dueAt) {}

  private final TopicReader<Selection> selections;
  private final Map<String, List<String>> sets = new HashMap<>();
  private final Map<String, List<View>> pending = new HashMap<>();
  private final List<Double> millis = new ArrayList<>();
  private long timedFrom = Long.MAX_VALUE;

  private FeedbackRun(TopicReader<Selection> selections) {
    this.selections = selections;
  }

  /** Takes the seconds that warm the JVM up, and the seconds that are timed. */
  public static void main(String[] args) throws Exception {
    ScratchService.with(
        (service, folder) -> {
          try (Client client = Client.connect(service.settings());
              TopicWriter<Feedback> feedback = client.feedbackWriter();
              TopicReader<Selection> selections = client.selectionReader()) {
            FeedbackRun run = new FeedbackRun(selections);
            run.load(Ratings.read(), client, feedback);
            run.view(feedback, Integer.parseInt(args[0]), Integer.parseInt(args[1]));
          }
        });
  }

  private void load(Ratings ratings, Client client, TopicWriter<Feedback> feedback) {
    ratings.byUser().forEach((user, past) -> past.forEach(one -> feedback.send(key(user), one)));
    feedback.flush();
    try (TopicWriter<Item> items = client.itemWriter();
        TopicWriter<Feed> feeds = client.feedWriter()) {
      ratings.items().forEach((id, item) -> items.send(key(id), item));
      items.flush();
      feeds.send(key("me"), Feed.newBuilder().setPersonal(true).setLimits(Map.of("*", 4)).build());
      feeds.flush();
    }
    readUntil(
        () ->
            sets.values().stream().filter(set -> set.size() == 10).count()
                == ratings.byUser().size());
  }

  private void view(TopicWriter<Feedback> feedback, int warmSeconds, int seconds) {
    List<String> users = List.copyOf(sets.keySet());
    long start = System.nanoTime();
    timedFrom = start + Duration.ofSeconds(warmSeconds).toNanos();
    for (int event = 0; event < RATE * (warmSeconds + seconds); event++) {
      long dueAt = start + event * (1_000_000_000L / RATE);
      readUntil(() -> System.nanoTime() >= dueAt);
      String user = users.get(event % users.size());
      List<View> views = pending.computeIfAbsent(user, unused -> new ArrayList<>());
      String item =
          Objects.requireNonNull(sets.get(user)).stream()
              .filter(id -> views.stream().noneMatch(view -> view.item().equals(id)))
              .findFirst()
              .orElseThrow(() -> new IllegalStateException("the service is a whole set behind"));
      views.add(new View(item, dueAt));
      feedback.send(key(user), new Feedback(item, FeedbackKind.VIEW, null, null));
    }
    readUntil(() -> pending.values().stream().allMatch(List::isEmpty));
    Collections.sort(millis);
    System.out.println("events " + millis.size());
    System.out.println("p50 " + millis.get(millis.size() / 2));
    System.out.println("p99 " + millis.get((int) Math.ceil(millis.size() * 0.99) - 1));
  }

  private void readUntil(BooleanSupplier done) {
    long deadline = System.nanoTime() + Duration.ofMinutes(2).toNanos();
    while (!done.getAsBoolean()) {
      if (System.nanoTime() > deadline) {
        throw new IllegalStateException("the sets did not come within two minutes");
      }
      for (TopicReader.Entry<Selection> change :
          selections.changes(key -> true, Duration.ofMillis(5))) {
        Selection selection = change.value();
        if (selection != null && selection.getUser() != null) {
          take(
              selection.getUser(), selection.getItems().stream().map(SelectedItem::getId).toList());
        }
      }
    }
  }

  private void take(String user, List<String> set) {
    sets.put(user, set);
    List<View> views = pending.computeIfAbsent(user, unused -> new ArrayList<>());
    for (View view : List.copyOf(views)) {
      if (!set.contains(view.item())) {
        views.remove(view);
        if (view.dueAt() >= timedFrom) {
          millis.add((System.nanoTime() - view.dueAt()) / 1e6);
        }
      }
    }
  }

  private static Key key(String name) {
    return new Key(CATALOG, name);
  }
}
