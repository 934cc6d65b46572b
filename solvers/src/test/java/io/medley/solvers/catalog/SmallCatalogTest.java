package io.medley.solvers.catalog;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.RandomItems;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.Request;
import io.medley.solvers.similarity.Similarity;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.platform.commons.support.ReflectionSupport;

/** A catalogue of a few items keeps their vectors in a narrow block. */
class SmallCatalogTest {
  private final Random random = new Random(1);

  @Test
  void oneItemOf1536FeaturesKeepsUnder50KilobytesOnceItHasBeenChosenAndRecommended() {
    LearnedCatalog catalog = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
    IntStream.range(0, 70).forEach(i -> catalog.put(RandomItems.one(random, "i" + i, 1_536)));
    IntStream.range(1, 70).forEach(i -> catalog.remove("i" + i));
    LearnedCatalog other = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
    other.put(RandomItems.one(random, "i0", 1_536));

    for (LearnedCatalog one : List.of(catalog, other)) {
      Recommender recommender = one.recommender(Options.builder().build());
      assertThat(recommender.recommend(Request.EMPTY).ids()).containsExactly("i0");
      assertThat(recommender.select(History.EMPTY, List.of()).ids()).containsExactly("i0");
      assertThat(floatsHeldBy(List.of(one, recommender)) * Float.BYTES).isBetween(6_144L, 50_000L);
    }
  }

  @ParameterizedTest
  @EnumSource(ObjectiveKind.class)
  void setsAreThoseOfOrdinaryBlocksAsACatalogueGrowsAndShrinks(ObjectiveKind objective) {
    Catalog catalog = new Catalog();
    for (int step = 0; step < 39; step++) {
      if (step < 20) {
        catalog.put(RandomItems.one(random, "i" + step, 7));
      } else {
        catalog.remove("i" + (step - 20));
      }
      Candidates all = Candidates.all(catalog.snapshot(), Similarity.cosine());
      List<CatalogItem> items = catalog.snapshot().items();
      double[] scores = random.doubles(items.size()).toArray();
      for (int item = 0; item < scores.length; item++) {
        catalog.put(items.get(item).withScore(scores[item]));
      }
      // An excerpt's blocks are never narrow.
      Snapshot wide =
          Excerpt.of(
              all, Elements.all(scores.length), i -> scores[i], i -> items.get(i).features());
      Options options = Options.builder().size(4).objective(objective).build();
      Solution expected = Selector.of(wide).options(options).select();
      Solution found = Selector.of(catalog).options(options).select();

      assertThat(found.picks()).isEqualTo(expected.picks());
      assertThat(found.coverage()).isEqualTo(expected.coverage());
    }
  }

  /** The features in all arrays that an object of the solvers leads to. */
  private static long floatsHeldBy(Object root) {
    Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    Deque<Object> open = new ArrayDeque<>(List.of(root));
    long floats = 0;
    while (!open.isEmpty()) {
      Object next = open.pop();
      if (seen.add(next)) {
        floats += next instanceof float[] array ? array.length : 0;
        partsOf(next).filter(Objects::nonNull).forEach(open::push);
      }
    }
    return floats;
  }

  private static Stream<?> partsOf(Object whole) {
    if (whole instanceof Object[] array) {
      return Arrays.stream(array);
    } else if (whole instanceof Collection<?> collection) {
      return collection.stream();
    } else if (whole instanceof Map<?, ?> map) {
      return map.values().stream();
    } else if (!whole.getClass().getName().startsWith("io.medley")) {
      return Stream.empty();
    }
    return Arrays.stream(whole.getClass().getDeclaredFields())
        .filter(field -> !Modifier.isStatic(field.getModifiers()))
        .map(
            field -> ReflectionSupport.tryToReadFieldValue(field, whole).toOptional().orElse(null));
  }
}
