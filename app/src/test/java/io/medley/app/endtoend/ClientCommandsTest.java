package io.medley.app.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.medley.app.Cli;
import io.medley.app.Main;
import io.medley.schemas.DeadLetterHeaders;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands see the topics as the service does, whoever wrote to them. */
@Timeout(600)
class ClientCommandsTest {
  @TempDir Path temp;
  private Deployment service;

  @BeforeEach
  void findTheService() throws IOException {
    service = Deployment.embedded();
  }

  @Test
  void catalogSetChangesOnlyWhatItIsGivenAndTheServiceFollows() {
    Http http = new Http(service.http(), null);
    http.ok("PUT", "/api/catalogs/tuned", "{'events':{'Add To Cart':2},'ratingScale':'1..10'}");

    service.medley("catalog", "set", "tuned", "--event=skip=-0.5", "--repeat-after=7d");

    assertThat(service.medley("catalog", "list").lines())
        .contains(
            "tuned --event addtocart=2.0 --event skip=-0.5 --repeat-after 7d --rating-scale 1..10");
    http.until("/api/catalogs/tuned", got -> got.at("/settings/repeatAfter").asText().equals("7d"));

    assertThat(service.attempt("catalog", "set", "tuned", "--event=skip").err())
        .contains("--event takes a name and a weight");
    service.medley("catalog", "set", "tuned", "--reset");
    assertThat(service.medley("catalog", "list")).doesNotContain("tuned");
  }

  @Test
  void feedSetKeepsWhatItIsNotGivenAndSaysWhatChanged() {
    service.medley("feed", "set", "kept/kids", "--without=Horror", "--personal", "--interval=5m");

    assertThat(service.medley("feed", "set", "kept/kids", "--size=6").lines())
        .containsExactly(
            "set kept/kids --size 6 --interval 5m --personal --without Horror",
            "  --size: 10 -> 6");
    assertThat(service.medley("feed", "set", "kept/kids", "--size=6")).contains("nothing changed");
    assertThat(service.medley("feed", "set", "kept/kids", "--size=6", "--reset").lines())
        .containsExactly(
            "set kept/kids --size 6",
            "  --interval: 5m -> 1s",
            "  --personal: on -> off",
            "  --without: Horror -> (none)");
  }

  @Test
  void feedSetDoesNotGuessAtAFeedWhoseOnlyKnownDefinitionWasRefused() throws Exception {
    send("medley.feeds", 0, "unsure/home", "{\"size\": 0}");

    assertThat(service.attempt("feed", "set", "unsure/home").err()).contains("refused", "--reset");
    service.medley("feed", "set", "unsure/home", "--reset");
  }

  @Test
  void feedSetWarnsOfALabelThatNoItemHasAndRefusesABudgetWithoutCosts() throws IOException {
    service.medley("load", table("id,genres,f0", "a,Horror,1", "b,Comedy,2"), "--catalog=typos");

    Cli mistyped = service.attempt("feed", "set", "typos/a", "--without=Horor", "--only=comedy ");
    Cli costless = service.attempt("feed", "set", "typos/b", "--budget=5");

    assertThat(mistyped.exitCode()).isZero();
    assertThat(mistyped.err().lines())
        .containsExactly(
            "warning: --without 'Horor': no item has this label; the nearest is 'Horror'");
    assertThat(costless.exitCode()).isEqualTo(2);
    assertThat(costless.err()).contains("budget needs costs", "--cost-column");
    assertThat(service.medley("feed", "list")).doesNotContain("typos/b");
  }

  @Test
  void feedSetKnowsOfWhatOnlyAPatchHasGivenTheItems() throws IOException {
    service.medley("load", table("id,f0,price", "a,1,3", "b,2,4"), "--catalog=restocked");
    new Http(service.http(), null)
        .ok(
            "PATCH",
            "/api/catalogs/restocked/items/a?wait=true",
            "{'cost':1,'attributes':{'stock':2}}");

    Cli set = service.attempt("feed", "set", "restocked/a", "--where=item.stock > 0", "--budget=5");

    assertThat(set.err()).doesNotContain("stock'", "cost");
    assertThat(set.exitCode()).isZero();
  }

  @Test
  void loadRefusesToWipeLabelsUnlessItIsToldTo() throws IOException {
    service.medley("load", table("id,genres,f0", "a,Horror,1", "b,,2"), "--catalog=wiped");
    Path lost = table("id,f0", "a,3", "b,4");

    for (Path file : List.of(lost, table("id,genres,f0", "a,,3", "b,,4"))) {
      Cli refused = service.attempt("load", file, "--catalog=wiped");
      assertThat(refused.exitCode()).isEqualTo(2);
      assertThat(refused.err()).contains("wipe the labels of 1", "'a'", "--label-column none");
    }
    assertThat(new RawTopics(service).values("medley.items", "wiped/b")).hasSize(1);

    service.medley("load", table("id,f0", "b,5", "c,6"), "--catalog=wiped");
    service.medley("load", lost, "--catalog=wiped", "--label-column=none");
    assertThat(new RawTopics(service).values("medley.items", "wiped/a")).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({"score, scores", "cost, costs", "url, URLs", "title, titles"})
  void loadRefusesToWipeAnyOtherFieldUnlessItIsToldTo(String column, String lost)
      throws IOException {
    String catalog = "--catalog=wiped-" + column;
    service.medley("load", table("id,f0," + column, "a,1,7", "b,2,8"), catalog);
    Path without = table("id,f0", "a,3");

    assertThat(service.attempt("load", without, catalog).err())
        .contains("wipe the " + lost + " of 1", "--" + column + "-column none");
    service.medley("load", without, catalog, "--" + column + "-column=none");
  }

  @Test
  void loadNoticesTheLossOfOneOfSeveralColumnsOfLabels() throws IOException {
    Path file = table("id,genres,brand,f0", "a,Hat,Acme,1", "b,Hat,Bolt,2", "c,Cap,Acme,3");
    String catalog = "--catalog=two-columns";
    service.medley("load", file, catalog, "--label-column=genres", "--label-column=brand");

    assertThat(service.attempt("load", file, catalog, "--label-column=genres").err())
        .contains("lack a column of labels", "'Acme'");
    service.medley("load", table("id,genres,f0", "a,Hat,1"), catalog);
    service.medley("load", file, catalog, "--allow-loss");
  }

  @Test
  void loadRefusesAGuessedColumnThatWouldReplaceEveryLabel() throws IOException {
    service.medley("load", twentyItems("id,genres,f0", "Horror"), "--catalog=swapped");
    Path other = twentyItems("id,category,f0", "film");

    assertThat(service.attempt("load", other, "--catalog=swapped").err())
        .contains("any of the catalogue's labels", "wipe the labels of 20");
    service.medley("load", other, "--catalog=swapped", "--label-column=category");
    assertThat(new RawTopics(service).values("medley.items", "swapped/i0")).hasSize(2);
  }

  @Test
  void aLoadThatIsRefusedLeavesTheSettingsAsTheyWere() throws IOException {
    service.medley("load", table("id,f0", "a,1"), "--catalog=narrow-kept", "--event=purchase=2");
    Path wider = table("id,f0,f1", "b,1,2");

    assertThat(service.attempt("load", wider, "--catalog=narrow-kept", "--event=purchase=-1").err())
        .contains("nothing is loaded");
    new Http(service.http(), null)
        .until(
            "/api/catalogs/narrow-kept",
            catalog -> catalog.at("/settings/events/purchase").asDouble() == 2);
  }

  private Path twentyItems(String header, String label) throws IOException {
    Stream<String> rows = IntStream.range(0, 20).mapToObj(i -> "i" + i + "," + label + "," + i);
    return table(Stream.concat(Stream.of(header), rows).toArray(String[]::new));
  }

  @Test
  void feedListTakesTheLaterOfTwoPartitions() throws Exception {
    for (int first = 0; first < 2; first++) {
      send("medley.feeds", first, "split/changed" + first, "{\"size\": 2}");
      send("medley.feeds", 1 - first, "split/changed" + first, "{\"size\": 1}");
      send("medley.feeds", first, "split/deleted" + first, "{}");
      send("medley.feeds", 1 - first, "split/deleted" + first, null);
    }

    assertThat(service.medley("feed", "list").lines().filter(line -> line.startsWith("split/")))
        .containsExactly("split/changed0 --size 1", "split/changed1 --size 1");
  }

  @Test
  void feedListShowsTheDefinitionInForceAndReportsARefusedOne() throws Exception {
    send("medley.feeds", 0, "refused/mistyped", "{\"size\": 2}");
    send("medley.feeds", 0, "refused/mistyped", "{\"siez\": 3}");
    send("medley.feeds", 0, "refused/never", "{\"size\": 0}");
    send("medley.feeds", 0, "refused/mended", "{\"size\": 0}");
    send("medley.feeds", 0, "\"refused/mended\"", "{\"size\": 3}");

    Cli list = service.attempt("feed", "list");

    assertThat(list.out().lines().filter(line -> line.startsWith("refused/")))
        .containsExactly("refused/mended --size 3", "refused/mistyped --size 2");
    assertThat(list.err()).contains("siez", "refused/never").doesNotContain("mended");
  }

  @Test
  void aRefusedItemDoesNotKeepRatingsFromBringingTheirOwn() throws Exception {
    send("medley.items", 0, "unspoilt/x", "{\"title\": \"x\", \"cost\": -1}");
    Path clicks = Files.writeString(temp.resolve("clicks.csv"), "user,item\nann,a\nbob,b\n");

    assertThat(service.medley("load", clicks, "--catalog=unspoilt"))
        .contains("2 items and 2 ratings");
  }

  @Test
  void loadIsNotBlamedForAnEarlierItemThatIsRefusedMeanwhile() throws Exception {
    Path items = Files.writeString(temp.resolve("items.csv"), "id,f0,f1\na,1,0\nb,0,1\n");
    Map<String, Object> config =
        Map.of("bootstrap.servers", service.kafka(), "transactional.id", "earlier");
    try (KafkaProducer<String, String> earlier =
        new KafkaProducer<>(config, new StringSerializer(), new StringSerializer())) {
      // The service cannot read the bad item until this transaction ends.
      earlier.initTransactions();
      earlier.beginTransaction();
      earlier.send(new ProducerRecord<>("medley.items", "blameless/x", "{\"cost\": -1}")).get();

      CompletableFuture<Cli> load =
          CompletableFuture.supplyAsync(
              () -> service.attempt("load", items, "--catalog=blameless"));
      awaitItem("blameless/a");
      // Nor does a dead letter count that does not say which record it is of.
      Header topicAlone = new RecordHeader(DeadLetterHeaders.TOPIC, "medley.items".getBytes(UTF_8));
      new RawTopics(service).send("medley.dead-letters", "blameless/y", new byte[0], topicAlone);
      earlier.commitTransaction();

      assertThat(load.get().out()).as(load.get().err()).contains("loaded 2 items");
    }
  }

  @Test
  void inputBehindAnOpenTransactionShowsAsLagAndFailsALoad() throws Exception {
    Path clicks = table("user,item", "ann,a", "bob,b");
    Path impatient = Files.writeString(temp.resolve("short.properties"), "ready.max.stall=100ms");
    Map<String, Object> config =
        Map.of("bootstrap.servers", service.kafka(), "transactional.id", "stuck");
    Http http = new Http(service.http(), null);
    try (KafkaProducer<String, String> stuck =
        new KafkaProducer<>(config, new StringSerializer(), new StringSerializer())) {
      stuck.initTransactions();
      stuck.beginTransaction();
      for (PartitionInfo each : stuck.partitionsFor("medley.feedback")) {
        stuck.send(new ProducerRecord<>(each.topic(), each.partition(), "held/x", "{}")).get();
      }

      Cli load =
          service.attempt(
              "load", clicks, "--catalog=held", "--ratings-only", "--config", impatient);

      assertThat(load.exitCode()).isOne();
      assertThat(load.out()).isEmpty();
      assertThat(load.err()).contains("about 6 records are still waiting");
      for (String metric : List.of("lag_records", "lag_seconds", "blocked_seconds")) {
        String aboveZero = "medley_" + metric + "\\{topic=\"medley.feedback\"} [0.]*[1-9]";
        await()
            .atMost(Deployment.PATIENCE)
            .untilAsserted(
                () ->
                    assertThat(http.send("GET", "/metrics", "").body()).containsPattern(aboveZero));
      }
      stuck.abortTransaction();
    }

    // Aborted records take offsets, but are nothing to wait for.
    assertThat(http.send("DELETE", "/api/catalogs/never-made/users/ann", "").statusCode())
        .isEqualTo(404);
    assertThat(service.medley("load", clicks, "--catalog=held")).contains("2 ratings");
  }

  @Test
  void loadSaysWhatFeedbackCountsForUnderTheCataloguesSettings() throws IOException {
    Path ratings =
        Files.writeString(
            temp.resolve("ratings.csv"),
            "userId,recipeId,rating\n1,70,4\n1,71,2\n2,70,5\n2,72,3\n3,71,4\n3,72,1\n");
    Path items = Files.writeString(temp.resolve("items.csv"), "id,title\n70,Soup\n");
    Path events =
        Files.writeString(
            temp.resolve("log.csv"), "user,item,did\n1,70,cook\n1,70,cook\n2,70,burn\n");

    Cli rated =
        service.attempt("load", ratings, "--catalog=recipes", "--event=cook=2", "--no-wait");
    Cli cooked =
        service.attempt(
            "load",
            items,
            "--ratings",
            events,
            "--event-column=did",
            "--catalog=recipes",
            "--no-wait");

    assertThat(rated.out()).contains("loaded 3 items and 6 ratings");
    assertThat(rated.err()).contains("rating: 6, on a scale of 1 to 5");
    assertThat(cooked.out()).contains("loaded 1 item and 3 ratings");
    assertThat(cooked.err())
        .contains("event = did", "cook: 2, weight 2", "unknown events count as views: 'burn';");
  }

  @Test
  void watchFollowsTheSharedSetWhileAUserHasNone() throws Exception {
    Path items = Files.writeString(temp.resolve("items.csv"), "id,f0,f1\na,1,0\nb,0,1\nc,1,1\n");
    service.medley("load", items, "--catalog=standin");
    service.medley("feed", "set", "standin/me", "--personal", "--size=2");
    service.current("standin/me");
    StringWriter out = new StringWriter();
    String[] watch = {
      "watch",
      "standin/me/bob",
      "--count=5",
      "--bootstrap-servers=" + service.kafka(),
      "--schema-registry-url=" + service.registry()
    };
    PrintWriter printer = new PrintWriter(out, true);
    CompletableFuture<Integer> exitCode =
        CompletableFuture.supplyAsync(() -> Main.run(printer, printer, watch));

    awaitText(out, "standin/me, version 1");
    service.medley("feed", "set", "standin/me", "--personal", "--size=1");
    awaitText(out, "standin/me, version 2");
    send("medley.feedback", 0, "standin/bob", "{\"item\": \"a\", \"kind\": \"LIKE\"}");
    awaitText(out, "standin/me/bob, version 1");
    send("medley.feedback", 0, "standin/bob", null);

    assertThat(exitCode.get()).isZero();
    assertThat(out.toString()).containsSubsequence("bob was deleted", "standin/me, version 2");
  }

  private Path table(String... rows) throws IOException {
    return Files.write(Files.createTempFile(temp, "items", ".csv"), List.of(rows));
  }

  private static void awaitText(StringWriter out, String text) {
    await().atMost(Deployment.PATIENCE).until(() -> out.toString().contains(text));
  }

  /** Waits until Kafka has an item of this key, even behind an open transaction. */
  private void awaitItem(String key) {
    RawTopics topics = new RawTopics(service);
    await()
        .atMost(Deployment.PATIENCE)
        .untilAsserted(
            () ->
                assertThat(topics.values("medley.items", key, IsolationLevel.READ_UNCOMMITTED))
                    .isNotEmpty());
  }

  /** Each record has a producer of its own, and so a later timestamp than the last. */
  private void send(String topic, int partition, String key, String json) throws Exception {
    Map<String, Object> config = Map.of("bootstrap.servers", service.kafka());
    try (KafkaProducer<String, String> producer =
        new KafkaProducer<>(config, new StringSerializer(), new StringSerializer())) {
      producer.send(new ProducerRecord<>(topic, partition, key, json)).get();
    }
  }
}
