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
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EvaluateCommandTest {
  @TempDir Path temp;

  @Test
  void onMovieLensPersonalSetsBeatPopularityAndAreMoreVariedThanTopN() throws IOException {
    Path plot = temp.resolve("plot.svg");

    JsonNode result = json(RealData.path("movielens-small"), "--limit=*=4", "--plot=" + plot);

    assertThat(result.get("users").asInt()).isEqualTo(591);
    assertThat(result.at("/baselines/mostPopular/ndcg").asDouble()).isCloseTo(0.074, within(1e-3));
    assertThat(result.at("/curve/0/diversity").asDouble()).isZero();
    assertThat(result.at("/curve/0/ndcg").asDouble()).isGreaterThanOrEqualTo(0.087);
    assertThat(result.get("ndcg").asDouble()).isGreaterThan(0.0745);
    assertThat(result.get("commonestGenre").asDouble()).isLessThanOrEqualTo(4);
    assertThat(result.get("meanSimilarity").asDouble())
        .isLessThan(result.at("/baselines/topN/meanSimilarity").asDouble());
    assertThat(plot).content().contains("Accuracy against diversity", "most popular");
  }

  @Test
  void theMeasuresAreThoseWorkedOutByHand() throws IOException {
    Path items =
        Files.writeString(
            temp.resolve("items.csv"),
            "id,labels,f0,f1\na,X,1,0\nb,X,1,0\nc,X,1,0\nd,X,1,0\nnear,X|Y,4,3\nfar,X,0,1\nz,Z,-1,0\n");
    Path clicks =
        Files.writeString(temp.resolve("clicks.csv"), "user,item\nu,a\nu,b\nu,c\nu,d\nu,far\n");

    JsonNode result = json(items, "--ratings=" + clicks, "--size=2", "--diversity=0", "--no-plot");

    // The set is near, then far; far is the one held out.
    assertThat(result.get("ndcg").asDouble()).isCloseTo(Math.log(2) / Math.log(3), within(1e-9));
    assertThat(result.get("recall").asDouble()).isEqualTo(1);
    assertThat(result.get("meanSimilarity").asDouble()).isCloseTo(0.6, within(1e-5));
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
