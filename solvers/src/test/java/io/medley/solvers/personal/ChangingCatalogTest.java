package io.medley.solvers.personal;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.RandomItems;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** An index that has followed many changes answers as one that was just made. Ties abound. */
class ChangingCatalogTest {
  private static final List<Options> OPTIONS =
      List.of(
          Options.builder().build(),
          Options.builder().limit("*", 1).without("label0").build(),
          Options.builder().only("label3").objective(ObjectiveKind.LABEL_COVERAGE).build());

  private final Random random = new Random(1);
  private final LearnedCatalog catalog = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);

  @ParameterizedTest(name = "{0} items of {1} features")
  @CsvSource({"40, 0, 60", "400, 3, 30", "3000, 0, 12", "20010, 0, 3"})
  void answersAreThoseOfACatalogueThatWasLoadedAtOnce(int size, int dimension, int steps) {
    IntStream.range(0, size).forEach(i -> catalog.put(item(2 * i, dimension)));
    int known = Math.min(2 * size, 600);
    Map<String, History> histories = new TreeMap<>();
    for (int user = 0; user < 45; user++) {
      List<Reaction> likes = new ArrayList<>();
      random
          .ints(30, 0, known)
          .forEach(i -> likes.add(new Reaction("i" + i, Reaction.Kind.LIKE, 0, 1 + likes.size())));
      histories.put("u" + user, History.of(likes, History.DEFAULT_LIMIT));
    }
    Model model = Learner.learn(Interactions.of(histories), catalog.sent().snapshot());
    catalog.use(model);

    for (int step = 0; step < steps; step++) {
      Recommender before = catalog.recommender(OPTIONS.get(0));
      History user = histories.get("u" + step % histories.size());
      List<Object> earlier = answers(before, user);
      for (int change = 0; change <= Math.min(size / 20, 80); change++) {
        int id = random.nextInt(random.nextBoolean() ? known : 2 * size);
        if (random.nextInt(5) < 2) {
          catalog.remove("i" + id);
        } else {
          catalog.put(item(id, dimension));
        }
      }
      LearnedCatalog fresh = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
      catalog.sent().snapshot().items().forEach(fresh::put);
      fresh.use(model);

      assertThat(answers(catalog.recommender(OPTIONS.get(0)), user))
          .isEqualTo(answers(fresh.recommender(OPTIONS.get(0)), user));
      assertThat(answers(before, user)).isEqualTo(earlier);
    }
  }

  @Property(tries = 8, seed = "1")
  void setsKeepTheirLimitsWhenThreadsPrepareIndexesOfAnyAgeInAnyOrder(@ForAll long seed) {
    Random random = new Random(seed);
    LearnedCatalog changing = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
    Options options = Options.builder().size(5).limit("*", 2).build();
    List<Recommender> recommenders = new ArrayList<>();
    for (int change = 0; change < 600; change++) {
      String id = "i" + random.nextInt(120);
      List<String> labels = random.ints(2, 0, 6).mapToObj(i -> "label" + i).toList();
      if (random.nextInt(4) == 0) {
        changing.remove(id);
      } else {
        changing.put(CatalogItem.of(id, labels, RandomItems.one(random, id, 16).features()));
      }
      if (random.nextInt(8) == 0) {
        recommenders.add(changing.recommender(options));
      }
    }
    for (int at = 0; at < recommenders.size(); at++) {
      Collections.swap(recommenders, at, Math.max(0, at - random.nextInt(6)));
    }
    History user =
        History.of(
            random
                .ints(5, 0, 120)
                .mapToObj(i -> new Reaction("i" + i, Reaction.Kind.LIKE, 0, 1 + i))
                .toList(),
            History.DEFAULT_LIMIT);

    recommenders.parallelStream()
        .forEach(
            carried -> {
              LearnedCatalog fresh = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
              carried.items().items().forEach(fresh::put);
              Solution set = carried.select(user, List.of());
              List<String> labels =
                  set.ids().stream().flatMap(id -> fresh.sent().get(id).labels().stream()).toList();

              assertThat(labels).allMatch(label -> Collections.frequency(labels, label) <= 2);
              assertThat(set.picks())
                  .isEqualTo(fresh.recommender(options).select(user, List.of()).picks());
            });
  }

  private static List<Object> answers(Recommender recommender, History user) {
    List<Object> answers = new ArrayList<>(recommender.top(user, 300));
    for (Options options : OPTIONS) {
      for (Request request :
          List.of(Request.EMPTY.user(user), Request.EMPTY.like(List.of("i2", "i5")))) {
        Solution set = recommender.with(options).recommend(request);
        answers.addAll(set.picks());
        answers.add(set.shortfall());
      }
    }
    return answers;
  }

  private CatalogItem item(int id, int dimension) {
    float[] features = new float[dimension];
    for (int d = 0; d < dimension; d++) {
      features[d] = random.nextInt(3);
    }
    List<String> labels = random.ints(random.nextInt(3), 0, 6).mapToObj(i -> "label" + i).toList();
    // Now and then a score widens the range.
    int score = random.nextInt(200) == 0 ? 5 + random.nextInt(20) : random.nextInt(5);
    return CatalogItem.of("i" + id, labels, features).withScore(score == 0 ? null : (double) score);
  }
}
