package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the two recipes for whole pages in docs/recipes.md, on the events of a twentieth of the
 * users.
 */
@Tag("long")
@Timeout(600)
class RecipesTest {
  private static final int ONE_USER_IN = 20;

  @TempDir Path folder;

  @Test
  void aHomePageHasRowsForAnAdultAndOnlyChildrensFilmsForAChild() throws Exception {
    String script = load("A streaming home page", "movietweetings", "interactions.csv", 83);

    eventually(
        script,
        pages -> {
          assertThat(pages)
              .hasSize(2)
              .allSatisfy(page -> assertThat(page.findValuesAsText("id")).doesNotHaveDuplicates());
          assertThat(pages.get(0).get("rows")).allMatch(row -> row.get("items").size() == 6);
          assertThat(pages.get(0).findValues("labels")).anyMatch(labels -> !isForChildren(labels));
          assertThat(pages.get(1).findValues("labels"))
              .hasSizeGreaterThan(18)
              .allMatch(RecipesTest::isForChildren);
          assertThat(pages.get(0).at("/rows/3").findValuesAsText("year"))
              .hasSize(6)
              .containsOnly("2013");
          assertThat(pages.get(0).at("/rows/2").findValuesAsText("source"))
              .containsOnly("trending");
        });
  }

  @Test
  void aShopHasRowsForAProductABasketAndBuyingAgain() throws Exception {
    String script = load("A shop's rows", "online-retail", "interactions.csv.gz", 13_098);

    eventually(
        script,
        pages -> {
          assertThat(pages.get(0).at("/rows/0").findValuesAsText("title"))
              .anyMatch(title -> title.contains("REGENCY"));
          assertThat(pages.get(0).findValuesAsText("id"))
              .doesNotHaveDuplicates()
              .doesNotContain("22699", "22698");
          assertThat(pages.get(1).at("/rows/0").findValues("price"))
              .hasSize(6)
              .allMatch(price -> price.asDouble() < 3);
          assertThat(pages.get(1).at("/rows/1").findValuesAsText("source"))
              .hasSize(6)
              .containsOnly("history");
        });
  }

  private static boolean isForChildren(JsonNode labels) {
    return labels.toString().contains("Family") && !labels.toString().contains("Horror");
  }

  /** Runs the recipe's first line, which loads the data, and returns the rest. */
  private String load(String heading, String data, String log, int user) throws Exception {
    Prerequisites.program("curl", "--version");
    Path from = Prerequisites.data(data);
    Files.copy(from.resolve("items.csv"), folder.resolve("items.csv"));
    try (InputStream file = Files.newInputStream(from.resolve(log));
        InputStream in = log.endsWith(".gz") ? new GZIPInputStream(file) : file) {
      Files.write(
          folder.resolve("interactions.csv"),
          new String(in.readAllBytes(), StandardCharsets.UTF_8)
              .lines()
              .filter(
                  row ->
                      row.startsWith("user")
                          || (Integer.parseInt(row.split(",")[0]) - user) % ONE_USER_IN == 0)
              .toList());
    }
    String page = Files.readString(Path.of(System.getProperty("medley.root"), "docs/recipes.md"));
    Matcher block =
        Pattern.compile("(?s)## " + heading + ".*?```sh\n\\./medley ([^\n]*)\n(.*?)```")
            .matcher(page);
    assertThat(block.find()).isTrue();
    Deployment.embedded()
        .medley(
            Stream.of(block.group(1).split(" "))
                .map(word -> word.equals(data + "/") ? folder : word)
                .toArray());
    return block.group(2).replace("http://127.0.0.1:8080", Deployment.embedded().http());
  }

  /** Runs the script until its pages pass the check, as they do once a model has been learned. */
  private static void eventually(String script, Consumer<List<JsonNode>> check) {
    await()
        .atMost(Deployment.PATIENCE)
        .pollInterval(Duration.ofMillis(500))
        .untilAsserted(
            () -> {
              String printed = Prerequisites.execute(script, "bash", "-e");
              List<JsonNode> answers =
                  Reply.JSON.readerFor(JsonNode.class).<JsonNode>readValues(printed).readAll();
              check.accept(answers.stream().filter(answer -> answer.has("rows")).toList());
            });
  }
}
