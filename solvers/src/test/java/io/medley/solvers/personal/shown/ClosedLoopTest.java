package io.medley.solvers.personal.shown;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ClosedLoopTest {
  private static final Path JESTER =
      Path.of(System.getProperty("medley.data", ""), "jester/ratings-wide.csv.gz");

  /** The clicks for each joke shown after 1,000 users and after all. */
  static double[] jester(Path file, long seed, int users) throws IOException {
    List<String[]> rows;
    try (BufferedReader in =
        new BufferedReader(
            new InputStreamReader(
                new GZIPInputStream(Files.newInputStream(file)), StandardCharsets.UTF_8))) {
      rows =
          in.lines()
              .skip(1)
              .map(line -> line.split(","))
              .collect(Collectors.toCollection(ArrayList::new));
    }
    Collections.shuffle(rows, new Random(seed));
    ClosedLoop loop = new ClosedLoop(Options.builder().size(5).seed(seed).build());
    IntStream.rangeClosed(1, 100).forEach(joke -> loop.item("j" + joke, null));
    double early = 0;
    for (int user = 0; user < users; user++) {
      String[] row = rows.get(user);
      for (int visit = 0; visit < 3; visit++) {
        loop.visit(row[0], id -> Double.parseDouble(row[Integer.parseInt(id.substring(1))]) > 5);
      }
      early = user < 1_000 ? loop.clickRate() : early;
    }
    return new double[] {early, loop.clickRate()};
  }

  /** Twenty tastes with 30 items each, which no label gives away. */
  static double tastes(long seed, boolean impressions) {
    ClosedLoop loop = new ClosedLoop(Options.builder().build());
    loop.sendsImpressions = impressions;
    IntStream.range(0, 600).forEach(item -> loop.item("i" + item, null));
    Random random = new Random(seed);
    for (int visit = 0; visit < 4_000; visit++) {
      int user = random.nextInt(800);
      loop.visit(
          "u" + user,
          id ->
              random.nextDouble()
                  < (Integer.parseInt(id.substring(1)) % 20 == user % 20 ? 0.6 : 0.01));
    }
    return loop.clickRate();
  }

  /** The share of the places that five late items hold in the last 200 of 2,000 visits. */
  static double lateItems(long seed) {
    ClosedLoop loop = new ClosedLoop(Options.builder().build());
    Random random = new Random(seed);
    Map<String, Double> rates = new HashMap<>();
    for (int item = 0; item < 200; item++) {
      rates.put("old" + item, 0.02 + 0.08 * random.nextDouble());
      loop.item("old" + item, 1_000 * rates.get("old" + item));
    }
    int held = 0;
    for (int visit = -1_000; visit < 2_000; visit++) {
      for (int item = 0; visit == 0 && item < 30; item++) {
        rates.put((item < 5 ? "best" : "late") + item, item < 5 ? 0.25 : 0.04);
        loop.item((item < 5 ? "best" : "late") + item, null);
      }
      Solution set = loop.visit("u" + visit, id -> random.nextDouble() < rates.get(id));
      held +=
          visit < 1_800 ? 0 : (int) set.ids().stream().filter(id -> id.startsWith("best")).count();
    }
    return held / 1_000.0;
  }

  @Test
  @Tag("long")
  void jokesAreClickedMoreThanUnderThompsonSampling() throws IOException {
    assumeTrue(Files.exists(JESTER) || System.getenv("CI") != null, "the data is missing");

    assertThat(jester(JESTER, 1, 7_200)[1]).isGreaterThan(0.405);
  }

  /** The first users are few, so their figure needs more orders. */
  @Test
  @EnabledIfSystemProperty(named = "medley.figures", matches = "true")
  void jokesAreClickedAsMuchAsTheManualSaysOverSeveralOrdersOfTheUsers() throws IOException {
    DoubleSummaryStatistics early = new DoubleSummaryStatistics();
    DoubleSummaryStatistics late = new DoubleSummaryStatistics();
    for (int seed = 1; seed <= 8; seed++) {
      double[] rates = jester(JESTER, seed, seed <= 3 ? 7_200 : 1_000);
      early.accept(rates[0]);
      if (seed <= 3) {
        late.accept(rates[1]);
      }
    }
    System.out.printf("after 1,000 users: %s%nafter 7,200: %s%n", early, late);

    assertThat(early.getAverage()).isGreaterThanOrEqualTo(0.395);
    assertThat(late.getAverage()).isGreaterThanOrEqualTo(0.42);
  }

  @Test
  @Tag("long")
  void impressionsHelpWhereUsersWantDifferentThings() {
    assertThat(tastes(1, true)).isGreaterThan(tastes(1, false));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void theBestItemsTakeMostOfTheirPlacesThoughTheyComeLateAndUnscored(int seed) {
    assertThat(lateItems(seed)).isGreaterThan(0.75);
  }
}
