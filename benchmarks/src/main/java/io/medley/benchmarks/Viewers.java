package io.medley.benchmarks;

import io.medley.app.client.Client;
import io.medley.app.client.TopicReader;
import io.medley.app.client.TopicWriter;
import io.medley.app.service.Service;
import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** The users of one personal feed: it sends their feedback, follows their sets and times views. */
final class Viewers implements AutoCloseable {
  private static final String CATALOG = "films";

  private static final Duration LONGEST_WAIT = Duration.ofMinutes(5);

  private record View(String item, long dueAt) {}

  private final Client client;
  private final TopicWriter<Feedback> feedback;
  private final TopicReader<Selection> selections;
  private final Map<String, List<String>> sets = new HashMap<>();
  private final Map<String, List<View>> pending = new HashMap<>();

  private final List<Double> millis = new ArrayList<>();
  private long setsRead;
  private long timedFrom = System.nanoTime();

  Viewers(Service service) throws IOException {
    client = Client.connect(service.settings());
    feedback = client.feedbackWriter();
    selections = client.selectionReader();
  }

  /** Sends the items, and a personal feed with at most 4 of a genre. */
  void sendCatalog(Map<String, Item> films) {
    feedback.flush();
    try (TopicWriter<Item> items = client.itemWriter();
        TopicWriter<Feed> feeds = client.feedWriter()) {
      films.forEach((id, item) -> items.send(key(id), item));
      items.flush();
      feeds.send(key("me"), Feed.newBuilder().setPersonal(true).setLimits(Map.of("*", 4)).build());
      feeds.flush();
    }
  }

  void send(String user, Feedback one) {
    feedback.send(key(user), one);
  }

  void view(String user, String item) {
    send(user, new Feedback(item, FeedbackKind.VIEW, null, null, null, null, false, null));
  }

  /** The user views a member of their set, timed from that moment until a set is without it. */
  void viewAMember(String user, long dueAt) {
    List<View> views = pending.computeIfAbsent(user, unused -> new ArrayList<>());
    // A user who has viewed the whole set waits for the next, and the wait counts.
    readUntil(() -> views.size() < setOf(user).size());
    String item =
        setOf(user).stream()
            .filter(id -> views.stream().noneMatch(view -> view.item().equals(id)))
            .findFirst()
            .orElseThrow();
    views.add(new View(item, dueAt));
    view(user, item);
  }

  List<String> setOf(String user) {
    return sets.getOrDefault(user, List.of());
  }

  long setsRead() {
    return setsRead;
  }

  void awaitSets(Collection<String> users) {
    readUntil(() -> users.stream().allMatch(user -> setOf(user).size() == 10));
  }

  /** Forgets the times so far, and takes none of a view that is due before this moment. */
  void timeFrom(long nanos) {
    timedFrom = nanos;
    millis.clear();
  }

  /** The times of the views in milliseconds, in rising order, once all have been answered. */
  List<Double> times() {
    readUntil(() -> pending.values().stream().allMatch(List::isEmpty));
    return millis.stream().sorted().toList();
  }

  void readUntil(BooleanSupplier done) {
    long deadline = System.nanoTime() + LONGEST_WAIT.toNanos();
    while (!done.getAsBoolean()) {
      if (System.nanoTime() > deadline) {
        throw new IllegalStateException("the sets did not come within " + LONGEST_WAIT);
      }
      for (TopicReader.Entry<Selection> change :
          selections.changes(key -> true, Duration.ofMillis(5))) {
        Selection set = change.value();
        if (set != null && set.getUser() != null) {

          take(set.getUser(), set.getItems().stream().map(SelectedItem::getId).toList());
        }
      }
    }
  }

  @Override
  public void close() {
    selections.close();
    feedback.close();
    client.close();
  }

  private void take(String user, List<String> set) {
    sets.put(user, set);
    setsRead++;
    List<View> views = pending.getOrDefault(user, List.of());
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
