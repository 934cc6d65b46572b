package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.medley.app.Cli;
import io.medley.app.client.Client;
import io.medley.app.client.TopicReader;
import io.medley.app.client.TopicWriter;
import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Key;
import io.medley.schemas.Reason;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.utils.Utils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Ratings in, personal sets out, through the real broker. */
@Timeout(600)
@Tag("long")
class PersonalEndToEndTest {
  private static final String FEED = "rated/me";

  @TempDir Path temp;
  private final Map<String, Set<String>> relevant = new HashMap<>();
  private final Map<String, Set<String>> seen = new HashMap<>();
  private final Map<String, Selection> sets = new HashMap<>();
  private Deployment service;

  @Test
  void streamedRatingsGiveGoodSetsThatFollowFeedbackAndOutliveTheStateFolder() throws Exception {
    writeTrainingPart(Prerequisites.data("movielens-small"));
    service = Deployment.embedded();
    assertThat(service.medley("load", temp, "--catalog=rated"))
        .contains("9,742 items and 80,896 ratings");
    service.medley("feed", "set", FEED, "--personal", "--diversity=0", "--limit=*=4");

    readUntil(() -> sets.size() == seen.size() && ndcg() >= 0.087);
    sets.forEach(
        (user, set) -> {
          assertThat(ids(set)).hasSize(10).doesNotContainAnyElementsOf(seen.get(user));
          assertThat(set.getLimitUse()).allMatch(use -> use.getUsed() <= 4);
        });
    assertThat(service.current(FEED + "/stranger").getUser()).isNull();

    Selection before = service.current(FEED + "/2");
    send("2", new Feedback("5618", FeedbackKind.LIKE, null, null, null, null, false, null));
    Selection liked = afterFeedback("2", before);
    assertThat(ids(liked)).isNotEqualTo(ids(before)).doesNotContain("5618");

    assertThat(service.terminate()).isZero();
    Path state = service.dataDir().resolve("state");
    assertThat(state).isNotEmptyDirectory();
    Utils.delete(state.toFile());
    service.start();

    String viewed = ids(service.current(FEED + "/2")).get(0);
    send("2", new Feedback(viewed, FeedbackKind.VIEW, null, null, null, null, false, null));
    Selection after = service.awaitSelection(FEED + "/2", set -> !ids(set).contains(viewed));
    assertThat(ids(after)).hasSize(10).doesNotContain("5618");
    assertThat(ids(after))
        .doesNotContainAnyElementsOf(seen.get("2"))
        .containsAnyElementsOf(ids(liked));

    send("2", null);
    readUntil(() -> sets.size() == seen.size() - 1 && !sets.containsKey("2") && ndcg() >= 0.087);
    service.medley("feed", "delete", FEED);
  }

  @Test
  void aFileOfRatingsLeavesTheItemsAloneAndGivesTheSetThatSelectGives() throws IOException {
    service = Deployment.embedded();
    Path items =
        Files.writeString(
            temp.resolve("items.csv"), "id,title,f0,f1\na,A,1,0\nb,B,9,1\nc,C,0,1\nd,D,1,9\n");
    Path clicks = Files.writeString(temp.resolve("clicks.csv"), "user,item\nann,c\nbob,a\n");
    service.medley("load", items, "--catalog=clicked");

    assertThat(service.medley("load", clicks, "--catalog=clicked")).contains("loaded 2 ratings");
    service.medley("feed", "set", "clicked/me", "--personal", "--size=1");

    Selection live = service.awaitSelection("clicked/me/ann", set -> set.getUser() != null);
    Cli offline =
        Cli.run("select", items, "--ratings", clicks, "--user=ann", "--size=1", "--format=json");
    assertThat(live.getItems())
        .isEqualTo(RecordJson.read(offline.out(), Selection.class).getItems())
        .extracting(SelectedItem::getTitle)
        .containsExactly("D");
    assertThat(live.getItems().get(0).getBecause())
        .isEqualTo(new Reason("content", List.of("c"), List.of()));

    Http http = new Http(service.http(), null);
    String feedback = "/api/catalogs/clicked/feedback";
    http.ok("POST", feedback, "{'user':'ann','item':'d','event':'purchase'}");
    service.awaitSelection("clicked/me/ann", set -> !ids(set).contains("d"));
    http.ok("DELETE", feedback + "?user=ann&item=d&event=purchase", "");
    service.awaitSelection(
        "clicked/me/ann", set -> set.getUser() != null && ids(set).contains("d"));
  }

  /** Reads the topic from its start, and checks each user's versions on the way. */
  private void readUntil(Callable<Boolean> done) throws IOException {
    sets.clear();
    Map<String, Long> versions = new HashMap<>();
    try (Client client = service.client();
        TopicReader<Selection> reader = client.selectionReader()) {
      await()
          .pollInSameThread()
          .atMost(Deployment.PATIENCE)
          .until(
              () -> {
                for (var change :
                    reader.changes(key -> key.startsWith(FEED + "/"), Duration.ofMillis(100))) {
                  String user = change.key().substring(FEED.length() + 1);
                  Selection set = sets.compute(user, (key, old) -> change.value());
                  if (set != null) {
                    assertThat(set.getVersion()).isEqualTo(versions.merge(user, 1L, Long::sum));
                  }
                }
                return done.call();
              });
    }
  }

  private Selection afterFeedback(String user, Selection before) {
    return service.awaitSelection(
        FEED + "/" + user,
        set -> set.getVersion() > before.getVersion() && !ids(set).equals(ids(before)));
  }

  private void send(String user, Feedback feedback) throws IOException {
    try (Client client = service.client();
        TopicWriter<Feedback> writer = client.feedbackWriter()) {
      writer.send(new Key("rated", user), feedback);
      writer.flush();
    }
  }

  /**
   * The split and the measure are written out again here, so that they check {@code evaluate}'s.
   */
  private void writeTrainingPart(Path data) throws IOException {
    Files.copy(data.resolve("movies.csv"), temp.resolve("movies.csv"));
    List<String> lines = Files.readAllLines(data.resolve("ratings.csv"));
    List<String> training = new ArrayList<>(lines.subList(0, 1));
    lines.stream()
        .skip(1)
        .map(line -> line.split(","))
        .sorted(
            Comparator.<String[]>comparingLong(row -> Long.parseLong(row[3]))
                .thenComparingInt(row -> Integer.parseInt(row[1])))
        .collect(Collectors.groupingBy(row -> row[0]))
        .forEach(
            (user, rows) -> {
              List<String[]> kept = rows.subList(0, rows.size() - rows.size() / 5);
              kept.forEach(row -> training.add(String.join(",", row)));
              seen.put(user, kept.stream().map(row -> row[1]).collect(Collectors.toSet()));
              relevant.put(
                  user,
                  rows.stream()
                      .skip(kept.size())
                      .filter(row -> Double.parseDouble(row[2]) >= 4)
                      .map(row -> row[1])
                      .collect(Collectors.toSet()));
            });
    relevant.values().removeIf(Set::isEmpty);
    Files.write(temp.resolve("ratings.csv"), training);
  }

  private double ndcg() {
    double total = 0;
    for (var user : relevant.entrySet()) {
      List<String> set = sets.containsKey(user.getKey()) ? ids(sets.get(user.getKey())) : List.of();
      total +=
          gain(IntStream.range(0, set.size()).filter(i -> user.getValue().contains(set.get(i))))
              / gain(IntStream.range(0, Math.min(10, user.getValue().size())));
    }
    return total / relevant.size();
  }

  private static double gain(IntStream places) {
    return places.mapToDouble(place -> 1 / Math.log(place + 2)).sum();
  }

  private static List<String> ids(Selection selection) {
    return selection.getItems().stream().map(SelectedItem::getId).toList();
  }
}
