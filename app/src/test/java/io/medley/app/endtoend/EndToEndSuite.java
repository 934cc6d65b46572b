package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.medley.app.Cli;
import io.medley.app.Main;
import io.medley.app.client.Client;
import io.medley.app.client.TopicWriter;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What Medley does on any Kafka and registry. Each test has a catalogue of its own. */
@Timeout(600)
abstract class EndToEndSuite {
  private static final String PYTHON = "/usr/bin/python3";

  @TempDir Path temp;
  Deployment service;

  abstract Deployment fixture() throws Exception;

  @BeforeEach
  void findTheService() throws Exception {
    service = fixture();
  }

  @Test
  void aFeedOfFilmsShowsWhatSelectPicksFromTheFile() {
    assertFeedMatchesSelect(
        Prerequisites.data("movies-25d.csv"), "films", "--size=20", "--limit=*=3");
  }

  @Test
  void aFeedOfImagesShowsWhatSelectPicksFromTheZip() {
    assertFeedMatchesSelect(
        Prerequisites.data("cifar10-test.zip"),
        "images",
        "--objective=facility-location",
        "--only=bird");
  }

  @Test
  void deletingAChosenItemPublishesASetWithoutIt() throws IOException {
    Selection before = startFeed("deleting");
    String chosen = ids(before).get(0);

    delete("deleting", chosen);

    Selection after =
        service.awaitSelection("deleting/home", set -> set.getVersion() > before.getVersion());
    assertThat(ids(after)).hasSize(4).doesNotContain(chosen);
    assertThat(after.getVersion()).isEqualTo(before.getVersion() + 1);
  }

  @Test
  void cataloguesAndFeedsAreStillThereAfterARestart() throws Exception {
    Selection before = startFeed("restart");

    int exitCode = service.terminate();
    String log = service.log();
    service.start();

    assertThat(exitCode).isZero();
    // Other tests of the shared service embed catalogues, and send an unknown event on purpose.
    assertThat(log.lines())
        .filteredOn(line -> !line.contains(" INFO ProgressLog - "))
        .allMatch(line -> line.contains("Using incubator modules") || line.contains("'burn'"));

    assertStillServes("restart", before);
  }

  @Test
  void watchShowsTheCurrentSetWithoutItsHistoryAndThenEachChange() throws Exception {
    startFeed("watching");
    service.medley("feed", "set", "watching/home", "--size=2");
    service.awaitSelection("watching/home", set -> set.getItems().size() == 2);
    StringWriter out = new StringWriter();
    String[] watch = {
      "watch",
      "watching",
      "--count=2",
      "--format=json",
      "--bootstrap-servers=" + service.kafka(),
      "--schema-registry-url=" + service.registry()
    };

    CompletableFuture<Integer> exitCode =
        CompletableFuture.supplyAsync(
            () -> Main.run(new PrintWriter(out, true), new PrintWriter(out, true), watch));
    await().atMost(Deployment.PATIENCE).until(() -> out.toString().endsWith("\n"));
    service.medley("feed", "delete", "watching/home");

    assertThat(exitCode.get()).isZero();
    List<String> lines = out.toString().lines().toList();
    assertThat(lines)
        .hasSize(2)
        .endsWith("{\"catalog\":\"watching\",\"feed\":\"home\",\"deleted\":true}");
    assertThat(RecordJson.read(lines.get(0), Selection.class).getItems()).hasSize(2);
    assertThat(service.medley("feed", "list")).doesNotContain("watching/");
    assertThat(service.attempt("feed", "delete", "watching/home").exitCode()).isEqualTo(2);
  }

  @Test
  void anImpossibleFeedIsRefusedBeforeItIsSent() {
    Cli refused = service.attempt("feed", "set", "impossible/home", "--diversity=7");

    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains("diversity");
    assertThat(service.medley("feed", "list", "--format=json")).doesNotContain("impossible");
  }

  @Test
  void aBadLastRowStopsLoadBeforeItSendsAnything() throws IOException {
    Path table = table(40, 3);
    Files.writeString(table, Files.readString(table) + "last,Last,A,1,oops,3\n");

    Cli refused = service.attempt("load", table, "--catalog", "badrow");

    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains("line 42");
    service.medley("load", table(5, 3), "--catalog", "badrow");
    service.medley("feed", "set", "badrow/home");
    assertThat(service.current("badrow/home").getCatalogSize()).isEqualTo(5);
  }

  @Test
  void loadSaysWhenTheCatalogueHoldsAnotherDimension() throws IOException {
    service.medley("load", table(5, 3), "--catalog", "dimension");

    Cli refused = service.attempt("load", table(40, 7), "--catalog", "dimension");

    assertThat(refused.exitCode()).isEqualTo(2);
    assertThat(refused.err()).contains("7 features", "nothing is loaded").doesNotContain(" more");
  }

  @Test
  void confluentsPythonClientProducesItemsAndDecodesTheSelection() throws Exception {
    Prerequisites.program(PYTHON, "-c", "import confluent_kafka.avro");
    Path script = Path.of(EndToEndSuite.class.getResource("confluent_client.py").toURI());

    String json =
        Prerequisites.execute("", PYTHON, script.toString(), service.kafka(), service.registry());

    Selection selection = RecordJson.read(json, Selection.class);
    assertThat(selection.getItems())
        .extracting(SelectedItem::getTitle)
        .hasSize(2)
        .contains("Amélie");
    assertThat(selection).isEqualTo(service.current("python/home"));
  }

  @Test
  void kcatProducesAndDeletesAnItemAsJson() throws Exception {
    Prerequisites.program("kcat", "-V");
    String[] kcat = {"kcat", "-P", "-Z", "-b", service.kafka(), "-t", "medley.items", "-K", "="};
    service.medley("feed", "set", "kcat/home");

    Prerequisites.execute("kcat/007={\"title\": \"Skyfall\", \"features\": [1, 0.5]}\n", kcat);
    Selection one = service.awaitSelection("kcat/home", set -> set.getCatalogSize() == 1);
    Prerequisites.execute("kcat/007=\n", kcat);
    Selection none = service.awaitSelection("kcat/home", set -> set.getCatalogSize() == 0);

    assertThat(one.getItems())
        .extracting(item -> item.getId() + item.getTitle())
        .containsExactly("007Skyfall");
    assertThat(none.getItems()).isEmpty();
  }

  /** Loads 30 items, and returns the first selection of a feed "home" of four. */
  Selection startFeed(String catalog) throws IOException {
    service.medley("load", table(30, 3), "--catalog", catalog);
    service.medley("feed", "set", catalog + "/home", "--size=4");
    return service.current(catalog + "/home");
  }

  /** Only a service that still has the feed and the items can replace a chosen one. */
  void assertStillServes(String catalog, Selection before) throws IOException {
    String key = catalog + "/home";
    assertThat(service.medley("feed", "list")).contains(key + " --size 4");
    assertThat(service.current(key)).isEqualTo(before);

    delete(catalog, ids(before).get(0));

    Selection after = service.awaitSelection(key, set -> set.getVersion() > before.getVersion());
    assertThat(after.getVersion()).isEqualTo(before.getVersion() + 1);
    assertThat(after.getCatalogSize()).isEqualTo(29);
    assertThat(after.getItems()).hasSize(4);
  }

  Path table(int rows, int dimension) throws IOException {
    Random random = new Random(rows);
    StringBuilder csv = new StringBuilder("id,title,labels");
    for (int column = 0; column < dimension; column++) {
      csv.append(",f").append(column);
    }
    for (int row = 0; row < rows; row++) {
      csv.append("\ni").append(row).append(",Film ").append(row).append(row % 2 == 0 ? ",A" : ",B");
      random.doubles(dimension).forEach(value -> csv.append(',').append((float) value));
    }
    return Files.writeString(temp.resolve(rows + "x" + dimension + ".csv"), csv + "\n");
  }

  private void assertFeedMatchesSelect(Path file, String catalog, String... options) {
    service.medley("load", file, "--catalog", catalog);
    service.medley(
        Stream.concat(Stream.of("feed", "set", catalog + "/home"), Stream.of(options)).toArray());
    Cli select =
        Cli.run(
            Stream.concat(Stream.of("select", file, "--format=json"), Stream.of(options))
                .toArray());

    assertThat(select.exitCode()).as(select.err()).isZero();
    Selection expected = RecordJson.read(select.out(), Selection.class);
    Selection published = service.current(catalog + "/home");
    assertThat(published.getItems()).isNotEmpty().isEqualTo(expected.getItems());
    assertThat(published.getValue()).isEqualTo(expected.getValue());
    assertThat(published.getCatalogSize()).isEqualTo(expected.getCatalogSize());
  }

  private void delete(String catalog, String id) throws IOException {
    try (Client client = service.client();
        TopicWriter<Item> items = client.itemWriter()) {
      items.send(new Key(catalog, id), null);
      items.flush();
    }
  }

  private static List<String> ids(Selection selection) {
    return selection.getItems().stream().map(SelectedItem::getId).toList();
  }
}
