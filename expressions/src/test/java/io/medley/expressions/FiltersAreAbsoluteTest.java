package io.medley.expressions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.search.SearchIndex;
import io.medley.solvers.ConflictException;
import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.RankBy;
import io.medley.solvers.Reranker;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Page;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.Request;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

@PropertyDefaults(shrinking = ShrinkingMode.OFF)
class FiltersAreAbsoluteTest {

  @Property(tries = 250, seed = "1")
  void noPathShowsOrNamesAForbiddenItem(@ForAll Random random) {
    LearnedCatalog catalog = catalog(random, 5 + random.nextInt(120));
    List<CatalogItem> items = catalog.sent().snapshot().items();
    RandomRules rules = RandomRules.of(random, items.size());
    Options options =
        rules
            .builder()
            .objective(ObjectiveKind.values()[random.nextInt(ObjectiveKind.values().length)])
            .maxChanges(random.nextBoolean() ? 1 : null)
            .rankBy(anyOrder(random))
            .build();
    List<String> previous = someIds(random, items.size());

    Solution shared =
        Selector.of(catalog.snapshot()).options(options).previous(previous).lenient().select();

    check(shared, catalog, rules::allow);
    check(Reranker.rerank(items, options), catalog, rules::allow);
    check(
        catalog.recommender(options).select(history(random, items.size()), previous),
        catalog,
        rules::allow);
    check(
        catalog.recommender(options).recommend(request(random, items.size()), previous),
        catalog,
        rules::allow);
    RandomRules others = RandomRules.of(random, items.size());
    List<Solution> rows =
        new Page(catalog.recommender(options))
            .row(options, request(random, items.size()))
            .row(others.builder().build(), request(random, items.size()))
            .select();
    check(rows.get(0), catalog, rules::allow);
    check(rows.get(1), catalog, others::allow);
    assertThat(rows)
        .flatMap(Solution::ids)
        .map(id -> product(catalog.sent().get(id)))
        .doesNotHaveDuplicates();

    // The filter keeps out no more than it should, either, and goes on so as the items change.
    Options everything =
        options.toBuilder()
            .size(1_000)
            .rankBy(RankBy.AUTO)
            .objective(ObjectiveKind.BALANCED)
            .diversity(0)
            .build();
    for (int round = 0; round < 3; round++) {
      List<String> allowed =
          catalog.sent().snapshot().items().stream()
              .filter(rules::allow)
              .map(FiltersAreAbsoluteTest::product)
              .distinct()
              .toList();
      for (Solution all :
          List.of(
              Selector.of(catalog.snapshot()).options(everything).lenient().select(),
              catalog.recommender(everything).select(History.EMPTY, List.of()))) {
        check(all, catalog, rules::allow);
        assertThat(all.ids())
            .map(id -> product(catalog.sent().get(id)))
            .containsExactlyInAnyOrderElementsOf(allowed);
      }
      change(random, catalog, items.size());
    }
  }

  @Property(tries = 250, seed = "2")
  void aRequestOnlyNarrowsItsFeed(@ForAll Random random) {
    checkNarrowing(random, catalog(random, 5 + random.nextInt(60)));
  }

  @Property(tries = 60, seed = "4")
  void aSearchForAnItemsIdFindsItOnlyIfItIsAllowed(@ForAll Random random) {
    LearnedCatalog catalog = catalog(random, 5 + random.nextInt(60));
    int size = catalog.sent().size();
    RandomRules rules = RandomRules.of(random, size).withoutPins();
    try (SearchIndex index = SearchIndex.inMemory(id -> "a thing")) {
      for (String text : List.of("thing", "i1", "i" + random.nextInt(size))) {
        Request request = request(random, size).keywords(index.keywords(text));
        check(
            catalog.recommender(rules.builder().build()).recommend(request), catalog, rules::allow);

        CatalogItem named = catalog.sent().get(text);
        Options roomy = rules.builder().size(100).diversity(0).build();
        Solution found =
            catalog.recommender(roomy).recommend(Request.EMPTY.keywords(index.keywords(text)));
        assertThat(found.ids().contains(text)).isEqualTo(named != null && rules.allow(named));
        change(random, catalog, size);
      }
    }
  }

  @Example
  void neitherDoesTheSearchOfALargeCatalogueLetOneThrough() {
    Random random = new Random(3);
    LearnedCatalog catalog = catalog(random, 21_000);
    catalog.recommender(Options.builder().build()).awaitIndex();

    for (int round = 0; round < 15; round++) {
      checkNarrowing(random, catalog);
      change(random, catalog, 21_000);
    }
  }

  @Example
  void aForbiddenPinIsAConflictThatNamesTheRule() {
    Catalog catalog =
        Catalog.of(
            List.of(
                CatalogItem.of("saw", List.of("Horror"), 1),
                CatalogItem.of("up", List.of("Kids"), 2)));

    assertThatThrownBy(() -> Selector.of(catalog).without("horror").pin("saw").select())
        .hasMessage("pinned item 'saw' conflicts with without horror");
    assertThatThrownBy(() -> Selector.of(catalog).require("kids").pin("saw").select())
        .hasMessage("pinned item 'saw' conflicts with require kids");
    assertThat(Selector.of(catalog).only("kids").pin("saw").select().ids()).contains("saw");
  }

  @Example
  void spellingsOfOneLabelShareItsLimitAndItsFloor() {
    Catalog catalog = new Catalog();
    List<String> spellings = List.of("Sci Fi", "sci fi", "SCI  FI", "Drama", "drama", "Comedy");
    for (int i = 0; i < spellings.size(); i++) {
      catalog.put(CatalogItem.of("i" + i, List.of(spellings.get(i)), i, 1).withScore(9.0 - i));
    }

    Solution set =
        Selector.of(catalog).size(3).diversity(0).limit("*", 1).atLeast("COMEDY", 1).select();

    assertThat(set.ids()).containsExactly("i0", "i3", "i5");
    assertThat(set.limitUse()).contains(new Solution.LimitUse("Comedy", 1, 1, 1)).hasSize(3);
  }

  @Example
  void aBudgetOverItemsWithoutCostsBuysNothing() {
    LearnedCatalog catalog = catalog(new Random(1), 20);
    Options options = Options.builder().budget(5.0).build();

    assertThatThrownBy(() -> Selector.of(catalog.snapshot()).options(options).select())
        .isInstanceOf(ConflictException.class)
        .hasMessageContaining("no item has one; give the items a cost");
    for (Solution set :
        List.of(
            Selector.of(catalog.snapshot()).options(options).lenient().select(),
            catalog.recommender(options).select(history(new Random(1), 20), List.of()),
            Reranker.rerank(catalog.snapshot().items(), options))) {
      assertThat(set.ids()).isEmpty();
      assertThat(set.warnings()).singleElement().asString().startsWith("budget needs costs");
    }
  }

  private static void checkNarrowing(Random random, LearnedCatalog catalog) {
    int size = catalog.sent().size();
    RandomRules feed = RandomRules.of(random, size);
    boolean withFeedsPins = random.nextBoolean();
    RandomRules any = RandomRules.of(random, size);
    RandomRules own = withFeedsPins ? any.withoutPins() : any;
    Options options =
        own.builder()
            .rankBy(anyOrder(random))
            .build()
            .narrowing(feed.builder().build(), withFeedsPins);

    Request request = request(random, size);
    Solution answer = catalog.recommender(options).recommend(request);
    check(answer, catalog, item -> feed.allow(item) && own.allow(item));
    assertThat(
            Stream.concat(request.liked.stream(), request.shown.stream())
                .map(catalog.sent()::get)
                .filter(Objects::nonNull))
        .noneMatch(
            seen ->
                answer.ids().stream()
                    .anyMatch(id -> product(catalog.sent().get(id)).equals(product(seen))));
  }

  private static void change(Random random, LearnedCatalog catalog, int size) {
    someIds(random, size).stream().limit(2).forEach(catalog::remove);
    someIds(random, size + 3)
        .forEach(id -> catalog.put(RandomRules.item(random, id, vector(random), 1 + size / 6)));
  }

  private static RankBy anyOrder(Random random) {
    return random.nextBoolean()
        ? RankBy.AUTO
        : RankBy.values()[random.nextInt(RankBy.values().length)];
  }

  private static String product(CatalogItem item) {
    return item.group() == null ? item.id() : item.group();
  }

  private static void check(Solution set, LearnedCatalog catalog, Predicate<CatalogItem> allowed) {
    assertThat(set.ids()).map(id -> product(catalog.sent().get(id))).doesNotHaveDuplicates();
    for (Solution.Pick pick : set.picks()) {
      assertThat(catalog.sent().get(pick.id())).matches(allowed);
      if (pick.because() != null) {
        assertThat(pick.because().items()).map(catalog.sent()::get).allMatch(allowed);
      }
    }
  }

  private static LearnedCatalog catalog(Random random, int size) {
    LearnedCatalog catalog = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
    for (int i = 0; i < size; i++) {
      catalog.put(RandomRules.item(random, "i" + i, vector(random), 1 + size / 6));
    }
    Map<String, History> histories = new HashMap<>();
    IntStream.range(0, 20).forEach(user -> histories.put("u" + user, history(random, size)));
    catalog.use(Learner.learn(Interactions.of(histories), catalog.sent().snapshot()));
    return catalog;
  }

  private static Request request(Random random, int size) {
    Request request = Request.EMPTY;
    request = random.nextBoolean() ? request.user(history(random, size)) : request;
    request = random.nextBoolean() ? request.like(someIds(random, size)) : request;
    request = random.nextInt(4) == 0 ? request.query(vector(random)) : request;
    request = random.nextInt(3) == 0 ? request.after(someIds(random, size)) : request;
    Double score = random.nextBoolean() ? 1.0 : null;
    return random.nextInt(4) == 0
        ? request.among(
            someIds(random, size).stream().map(id -> new Request.Candidate(id, score)).toList())
        : request;
  }

  private static History history(Random random, int size) {
    return History.of(
        someIds(random, size).stream()
            .map(id -> new Reaction(id, Reaction.Kind.LIKE, 0, 1 + random.nextInt(99)))
            .toList(),
        100);
  }

  private static List<String> someIds(Random random, int size) {
    return random.ints(1 + random.nextInt(8), 0, size).distinct().mapToObj(i -> "i" + i).toList();
  }

  private static float[] vector(Random random) {
    return new float[] {
      random.nextFloat(), random.nextFloat(), random.nextFloat(), random.nextFloat()
    };
  }
}
