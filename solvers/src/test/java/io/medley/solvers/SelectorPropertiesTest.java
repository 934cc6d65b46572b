package io.medley.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.objective.Objective;
import io.medley.solvers.similarity.Similarity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class SelectorPropertiesTest {

  @Property(tries = 2500, seed = "1")
  void setsMeetEveryControlAndTheBoundIsNeverBelowTheOptimum(@ForAll Random random) {
    SmallCase small = SmallCase.withControls(random);
    if (small.allowedSets().isEmpty()) {
      assertThatThrownBy(() -> small.selector().select()).isInstanceOf(ConflictException.class);
      assertThat(small.selector().lenient().select().warnings()).isNotEmpty();
      return;
    }
    Solution solution = small.selector().select();
    double optimum = small.optimum();

    assertThat(solution.ids()).doesNotHaveDuplicates();
    assertThat(small.allows(small.itemsOf(solution))).isTrue();
    assertThat(solution.value()).isLessThanOrEqualTo(optimum + 1e-9);
    assertThat(solution.upperBound()).isGreaterThanOrEqualTo(optimum - 1e-12);
    assertThat(small.values()).anyMatch(value -> Math.abs(value - solution.baseline()) < 1e-9);
    assertThat(solution.warnings()).allMatch(w -> w.matches(".*(blank vectors|has a label).*"));
    if (solution.picks().size() < small.options().size()) {
      assertThat(solution.shortfall()).startsWith(solution.picks().size() + " of ");
    }
  }

  @Property(tries = 600, seed = "2")
  void reportedFiguresAreTheFormulas(@ForAll Random random) {
    SmallCase small = SmallCase.withControls(random);
    Solution solution = small.selector().diversity(1).lenient().select();
    List<CatalogItem> set = small.itemsOf(solution);
    List<CatalogItem> all = small.live();
    Similarity kind = small.options().similarity();
    int rank = Math.max(1, Math.min(small.options().size(), small.candidates().size()));

    ObjectiveKind objective = small.options().objective();
    if (objective == ObjectiveKind.GRAPH_CUT) {
      assertThat(solution.value()).isCloseTo(Formulas.graphCut(kind, all, set), within(2e-5));
    } else if (objective == ObjectiveKind.FACILITY_LOCATION) {
      assertThat(solution.value())
          .isCloseTo(Formulas.facilityLocation(kind, all, set), within(2e-5));
    } else if (objective == ObjectiveKind.LABEL_COVERAGE) {
      // Relevance keeps a hundredth of its weight.
      assertThat(solution.value() - Formulas.labelCover(small.candidates(), set, rank))
          .isBetween(-1e-9, 0.01 * set.size() + 1e-9);
    }
    assertThat(solution.coverage() * all.size())
        .isCloseTo(Formulas.cover(kind, all, set), within(1e-5));
    assertThat(solution.cost()).isEqualTo(set.stream().mapToDouble(CatalogItem::cost).sum());
    assertThat(solution.picks())
        .isSortedAccordingTo(
            (a, b) ->
                a.gain() > b.gain() - 1e-6 && b.gain() > a.gain() - 1e-6
                    ? 0
                    : Double.compare(b.gain(), a.gain()));
    if (set.size() > 1) {
      assertThat(solution.meanSimilarity() * set.size() * (set.size() - 1) / 2)
          .isCloseTo(Formulas.pairs(kind, set), within(1e-5));
      assertThat(solution.maxSimilarity()).isCloseTo(Formulas.closestPair(kind, set), within(1e-5));
    }
  }

  @Property(tries = 150, seed = "3")
  void theMeanOverSeedsIsWithinTheGuarantee(@ForAll Random random) {
    SmallCase small = SmallCase.withLimits(random);
    Selector selector = small.selector().refine(false);
    double mean =
        IntStream.range(0, 40)
            .mapToDouble(seed -> selector.seed(seed).select().value())
            .average()
            .orElseThrow();

    assertThat(mean * selector.select().guarantee()).isGreaterThanOrEqualTo(small.optimum());
  }

  @Property(tries = 300, seed = "7")
  void gainsOnlyFallAsASetGrows(@ForAll Random random) {
    Objective objective = SmallCase.withLimits(random).selector().problem().objective();
    Objective.Gains set = objective.empty();
    int last = objective.size() - 1;

    for (int element = 0; element < last; element++) {
      double before = set.gain(last);
      set.add(element);
      assertThat(set.gain(last)).isLessThanOrEqualTo(before + 1e-9);
    }
  }

  @Property(tries = 400, seed = "4")
  void refinementNeverLowersTheValue(@ForAll Random random) {
    Selector selector = SmallCase.withControls(random).selector().lenient();

    assertThat(selector.refine(true).select().value())
        .isGreaterThanOrEqualTo(selector.refine(false).select().value() - 1e-9);
  }

  @Property(tries = 300, seed = "5")
  void theOrderOfArrivalDoesNotShow(@ForAll Random random) {
    Options options = SmallCase.withControls(random).options();
    List<CatalogItem> items = new ArrayList<>(RandomItems.of(random, 1 + random.nextInt(200), 3));
    int audienceLimit = 1 + random.nextInt(400);
    List<Solution> solutions = new ArrayList<>();
    for (int order = 0; order < 2; order++) {
      Catalog catalog = new Catalog(audienceLimit);
      items.forEach(catalog::put);
      solutions.add(Selector.of(catalog).options(options).lenient().select());
      Collections.shuffle(items, random);
    }

    assertThat(solutions.get(1)).usingRecursiveComparison().isEqualTo(solutions.get(0));
  }

  @Property(tries = 1000, seed = "6")
  void stabilityKeepsAsManyAsItPromises(@ForAll Random random) {
    SmallCase small = SmallCase.withControls(random);
    List<List<CatalogItem>> allowed = small.allowedSets();
    Assume.that(!allowed.isEmpty());
    List<CatalogItem> previous =
        small.items().stream().filter(item -> random.nextInt(3) == 0).toList();
    int maxChanges = random.nextInt(3);
    Solution solution =
        small
            .selector()
            .previous(previous.stream().map(CatalogItem::id).toList())
            .maxChanges(maxChanges)
            .minGain(random.nextInt(3) / 10.0)
            .select();
    long keepable =
        allowed.stream()
            .mapToLong(set -> set.stream().filter(previous::contains).count())
            .max()
            .orElseThrow();

    assertThat(small.allows(small.itemsOf(solution))).isTrue();
    assertThat(small.itemsOf(solution).stream().filter(previous::contains).count())
        .isGreaterThanOrEqualTo(keepable - maxChanges);
    assertThat(solution.upperBound()).isGreaterThanOrEqualTo(small.optimum() - 1e-12);
    assertThat(solution.guarantee()).isNull();
  }
}
