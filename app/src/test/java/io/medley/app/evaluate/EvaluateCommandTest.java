package io.medley.app.evaluate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.medley.app.Cli;
import io.medley.app.RealData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluateCommandTest {
  @TempDir Path temp;

  @Test
  void onMovieLensPersonalSetsBeatPopularityAndAreMoreVariedThanTopN() throws IOException {
    Path plot = temp.resolve("plot.svg");

    JsonNode result = json(RealData.path("movielens-small"), "--limit=*=4", "--plot=" + plot);

    assertThat(result.get("users").asInt()).isEqualTo(588);
    assertThat(result.at("/baselines/mostPopular/ndcg").asDouble()).isCloseTo(0.073, within(1e-3));
    assertThat(result.at("/curve/0/diversity").asDouble()).isZero();
    assertThat(result.at("/curve/0/ndcg").asDouble()).isGreaterThanOrEqualTo(0.087);
    assertThat(result.at("/baselines/topN/ndcg").asDouble())
        .isGreaterThanOrEqualTo(0.120)
        .isGreaterThan(result.at("/sources/pairs/ndcg").asDouble());
    assertThat(result.at("/sources/factors/ndcg").asDouble()).isGreaterThan(0.1);
    assertThat(result.get("sources").has("content")).isFalse();
    assertThat(result.get("ndcg").asDouble()).isGreaterThan(0.0745);
    assertThat(result.get("commonestGenre").asDouble()).isLessThanOrEqualTo(4);
    assertThat(result.get("meanSimilarity").asDouble())
        .isLessThan(result.at("/baselines/topN/meanSimilarity").asDouble());
    assertThat(result.at("/baselines/mmr/maxSimilarity").asDouble())
        .isLessThan(result.at("/baselines/topN/maxSimilarity").asDouble());
    assertThat(plot).content().contains("the average pair", "the closest pair", "MMR", "popular");
  }

  @Test
  void withoutTimesTheHoldOutIsSeededAndSaysSoAndTheRowsOrderDoesNotMatter() throws IOException {
    Random random = new Random(1);
    List<String> rows = new ArrayList<>();
    for (int user = 0; user < 60; user++) {
      int[] items = random.ints(0, 30).distinct().limit(10).sorted().toArray();
      for (int item : items) {
        rows.add("u" + user + "," + (3 * item + user % 3));
      }
    }
    Path sorted = table("sorted.csv", "user,item", rows);
    Collections.shuffle(rows, random);
    Path shuffled = table("shuffled.csv", "user,item", rows);

    Cli first = run(sorted, "--no-plot");

    assertThat(first.err()).contains("no times", "random fifth");
    assertThat(first.out()).contains("\"split\":\"random\"");
    assertThat(json(shuffled, "--no-plot")).isEqualTo(new ObjectMapper().readTree(first.out()));
    assertThat(json(sorted, "--no-plot", "--seed=5").get("ndcg"))
        .isNotEqualTo(json(sorted, "--no-plot").get("ndcg"));
    assertThat(run(sorted, "--no-plot", "--split=last-item").err()).contains("by file order");
    assertRefused("needs times", sorted, "--no-plot", "--split=time");
  }

  @Test
  void otherHeldOutItemsChangeTheScoresButNoSet() throws IOException {
    List<String> ids = IntStream.range(0, 60).mapToObj(i -> "i" + i + ",L" + i % 7).toList();
    Path items = table("items.csv", "id,labels", ids);
    List<JsonNode> results = new ArrayList<>();
    for (int last : new int[] {4, 30}) {
      List<String> rows = new ArrayList<>();
      for (int user = 0; user < 80; user++) {
        for (int step : new int[] {0, 1, 2, 3, last}) {
          rows.add("u" + user + ",i" + (7 * user + step) % 60 + "," + (1_500_000_000 + step));
        }
      }
      Path log = table("log.csv", "user,item,timestamp", rows);
      results.add(json(items, "--ratings=" + log, "--split=last-item", "--no-plot", "--size=4"));
    }

    assertThat(results.get(0).get("ndcg").asDouble()).isGreaterThan(0.5);
    assertThat(results.get(1).get("ndcg").asDouble()).isLessThan(0.1);
    for (String ofTheSets : List.of("meanSimilarity", "maxSimilarity", "genres", "coverage")) {
      assertThat(results.get(0).findValues(ofTheSets))
          .isEqualTo(results.get(1).findValues(ofTheSets));
    }
  }

  @Test
  void realTimesAreCutAtOneMomentAndWhatComesAfterItChangesNoModelAndNoSet() throws IOException {
    List<String> ids = IntStream.range(0, 100).mapToObj(i -> "i" + i + ",L" + i % 7).toList();
    Path items = table("items.csv", "id,labels", ids);
    JsonNode usual = json(items, "--ratings=" + dailyVisits(0), "--no-plot");
    JsonNode odd = json(items, "--ratings=" + dailyVisits(50), "--no-plot");

    assertThat(usual.get("split").asText()).isEqualTo("time");
    assertThat(usual.at("/baselines/latelyPopular/ndcg").asDouble())
        .isGreaterThan(usual.at("/baselines/mostPopular/ndcg").asDouble());
    assertThat(usual.get("groups").fieldNames())
        .toIterable()
        .containsExactly("new", "light", "heavy");
    assertThat(usual.at("/groups/light/users").asInt() + usual.at("/groups/heavy/users").asInt())
        .isEqualTo(usual.get("users").asInt());
    assertThat(usual.at("/model/rankers/nextVisit/heldOut/cases").asInt()).isPositive();
    assertThat(odd.get("model")).isEqualTo(usual.get("model"));
    assertThat(odd.get("ndcg").asDouble()).isLessThan(usual.get("ndcg").asDouble() / 2);
  }

  /** Users take one of the newest items. In the last fifth, the items' numbers are shifted. */
  private Path dailyVisits(int shift) throws IOException {
    Random random = new Random(1);
    List<String> rows = new ArrayList<>();
    for (int event = 0; event < 2_000; event++) {
      int item = (event / 100 + random.nextInt(12) + (event < 1_600 ? 0 : shift)) % 100;
      rows.add("u" + random.nextInt(600) + ",i" + item + "," + (1_500_000_000 + 600 * event));
    }
    return table("visits.csv", "user,item,timestamp", rows);
  }

  @Test
  void theIntervalIsTheNormalOneOverUsers() throws IOException {
    Path items = table("items.csv", "id,f0,f1", List.of("a,1,0", "near,9,1", "far,0,1"));
    Path clicks = table("clicks.csv", "user,item", List.of("u,a", "u,near", "v,a", "v,far"));

    JsonNode result =
        json(items, "--ratings=" + clicks, "--size=1", "--no-plot", "--split=last-item");

    // One hit and one miss have a standard error of a half.
    assertThat(result.get("ndcg").asDouble()).isEqualTo(0.5);
    assertThat(result.get("ndcgMargin").asDouble()).isCloseTo(1.96 / 2, within(1e-9));
  }

  @Test
  void mmrPassesOverANearCopyThatTopNTakes() throws IOException {
    Path items =
        table(
            "items.csv",
            "id,f0,f1",
            List.of("a,1,0", "b,9,1", "copy,9,1.1", "other,9,-1.2", "z,0,1"));
    Path clicks = table("clicks.csv", "user,item", List.of("u,a", "u,other"));

    JsonNode baselines =
        json(items, "--ratings=" + clicks, "--size=2", "--no-plot", "--split=last-item")
            .get("baselines");

    assertThat(baselines.at("/topN/recall").asDouble()).isZero();
    assertThat(baselines.at("/topN/maxSimilarity").asDouble()).isCloseTo(1, within(1e-3));
    assertThat(baselines.at("/mmr/recall").asDouble()).isOne();
    assertThat(baselines.at("/mmr/maxSimilarity").asDouble())
        .isCloseTo(79.8 / Math.sqrt(82 * 82.44), within(1e-5));
  }

  private Path table(String name, String header, List<String> rows) throws IOException {
    return Files.writeString(temp.resolve(name), header + "\n" + String.join("\n", rows) + "\n");
  }

  @Test
  void theMeasuresAreThoseWorkedOutByHand() throws IOException {
    Path items =
        Files.writeString(
            temp.resolve("items.csv"),
            "id,labels,f0,f1\na,X,1,0\nb,X,1,0\nc,X,1,0\nd,X,1,0\nnear,X|Y,4,3\nfar,X,0,1\nz,Z,-1,0\n");
    Path clicks =
        Files.writeString(temp.resolve("clicks.csv"), "user,item\nu,a\nu,b\nu,c\nu,d\nu,far\n");

    JsonNode result =
        json(
            items,
            "--ratings=" + clicks,
            "--size=2",
            "--diversity=0",
            "--no-plot",
            "--split=last-fifth");

    // The set is near, then far; far is the one held out.
    assertThat(result.get("ndcg").asDouble()).isCloseTo(Math.log(2) / Math.log(3), within(1e-9));
    assertThat(result.get("recall").asDouble()).isEqualTo(1);
    assertThat(result.get("meanSimilarity").asDouble()).isCloseTo(0.6, within(1e-5));
    assertThat(result.get("maxSimilarity").asDouble()).isCloseTo(0.6, within(1e-5));
    assertThat(result.get("genres").asDouble()).isEqualTo(2);
    assertThat(result.get("commonestGenre").asDouble()).isEqualTo(2);
    assertThat(result.get("coverage").asDouble()).isEqualTo(2.0 / 7);
  }

  @Test
  void whatCannotBeMeasuredIsRefusedWithTheCause() throws IOException {
    Path items = Files.writeString(temp.resolve("items.csv"), "id,f0,f1\na,1,0\n");
    Path few = Files.writeString(temp.resolve("few.csv"), "user,item,rating\nu,b,5\n");

    assertRefused("--ratings", items, "--no-plot");
    assertRefused("five or more ratings", few, "--no-plot");
    assertRefused("ids must match", items, "--ratings=" + few, "--no-plot");
    assertRefused("existing folder", few, "--plot=" + temp.resolve("none/plot.svg"));
  }

  private static void assertRefused(String words, Path path, String... options) {
    Cli result = run(path, options);
    assertThat(result.exitCode()).isEqualTo(2);
    assertThat(result.err()).contains(words);
  }

  private static JsonNode json(Path path, String... options) throws IOException {
    Cli result = run(path, options);
    assertThat(result.exitCode()).as(result.err()).isZero();
    return new ObjectMapper().readTree(result.out());
  }

  private static Cli run(Path path, String... options) {
    return Cli.run(
        Stream.concat(Stream.of("evaluate", path, "--format=json"), Stream.of(options)).toArray());
  }
}
