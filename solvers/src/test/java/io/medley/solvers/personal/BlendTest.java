package io.medley.solvers.personal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.medley.solvers.Because;
import io.medley.solvers.Options;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.rank.Strategy;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BlendTest {
  private static final long DAY = Duration.ofDays(1).toMillis();
  private static final FeedbackRules TRENDING =
      new FeedbackRules(Map.of(), null, null, Duration.ofDays(1));

  private final LearnedCatalog catalog = new LearnedCatalog(20_000);
  private final Map<String, History> users = new HashMap<>();

  @Test
  void whatFollowsAnItemBeatsWhatLeadsToItAndTheReasonNamesThatItem() {
    items("printer", "desk", "ink", "kettle", "tea");
    addUsers(5, 0, "desk", "printer", "ink");
    addUsers(9, 0, "kettle", "tea");
    learn();

    assertThat(select(2, "printer").ids()).containsExactly("ink", "desk");
    assertThat(top("pairs", "printer")).containsExactly("ink", "desk");
    assertThat(select(1, "printer").picks().get(0).because().items()).containsExactly("printer");
  }

  @Test
  void pairsAreLearnedBesideSuppliedFeatures() {
    for (String id : List.of("printer", "aardvark", "ink")) {
      catalog.put(CatalogItem.of(id, List.of(), id.equals("printer") ? 1 : 0, 1));
    }
    addUsers(5, 0, "printer", "ink");
    addUsers(5, 0, "aardvark");
    learn();

    assertThat(select(1, "printer").picks().get(0))
        .returns("ink", Solution.Pick::id)
        .returns(new Because("pairs", List.of("printer")), Solution.Pick::because);
  }

  @Test
  void aWalkJoinsItemsThatNoHistoryHoldsTogether() {
    items("tent", "stove", "gas", "other");
    addUsers(3, 0, "tent", "stove");
    addUsers(3, 0, "stove", "gas");
    learn();

    assertThat(top("pairs", "tent")).containsExactly("stove");
    assertThat(top("walks", "tent")).containsExactly("gas");
  }

  @Test
  void anItemThatNobodyHasMetIsFoundByItsRarerLabel() {
    catalog.put(CatalogItem.of("seen", List.of("film", "noir")));
    catalog.put(CatalogItem.of("new", List.of("noir")));
    IntStream.range(0, 400).forEach(i -> catalog.put(CatalogItem.of("f" + i, List.of("film"))));
    addUsers(3, 0, "f1", "f2");
    learn();

    assertThat(select(1, "seen").picks().get(0))
        .returns("new", Solution.Pick::id)
        .returns(new Because("labels", List.of("seen")), Solution.Pick::because);
  }

  @Test
  void aDislikePushesAwayWhatGoesWithItAndIsNeverAReason() {
    items("liked", "hated", "a-with-both", "b-with-liked");
    addUsers(3, 0, "liked", "a-with-both");
    addUsers(3, 0, "liked", "b-with-liked");
    addUsers(3, 0, "hated", "a-with-both");
    learn();
    History history =
        History.of(
            List.of(
                new Reaction("liked", Reaction.Kind.LIKE, 0, 1),
                new Reaction("hated", Reaction.Kind.DISLIKE, 0, 2)),
            9);

    Solution set = catalog.recommender(options(2).build()).select(history, List.of());

    assertThat(set.ids()).containsExactly("b-with-liked", "a-with-both");
    assertThat(set.picks()).noneMatch(pick -> pick.because().items().contains("hated"));
  }

  @Test
  void pinsAndRepeatsSaySo() {
    items("milk", "bread", "pinned");
    catalog.follow(new FeedbackRules(Map.of(), Duration.ofDays(1), null));
    learn();

    Solution set =
        catalog.recommender(options(2).pin("pinned").build()).select(views(0, "milk"), List.of());

    assertThat(set.picks())
        .extracting(Solution.Pick::because)
        .containsExactly(new Because("repeats", List.of("milk")), Because.PIN);
  }

  @Test
  void aHalfLifeMakesTheSharedSetAndANewUsersSetTrendingWhateverTheScores() {
    catalog.put(CatalogItem.of("classic", List.of(), 1, 0).withScore(9.0));
    catalog.put(CatalogItem.of("fresh", List.of(), 0, 1).withScore(1.0));
    addUsers(8, 10 * DAY, "classic");
    addUsers(2, 13 * DAY, "fresh");
    learn();
    assertThat(shared()).isEqualTo(select(1).ids()).containsExactly("classic");

    catalog.follow(TRENDING);
    catalog.use(Model.fromBytes(learn().toBytes()));

    assertThat(shared()).isEqualTo(select(1).ids()).containsExactly("fresh");
    assertThat(catalog.snapshot().get("classic").score()).isCloseTo(1, within(1e-6));
    assertThat(catalog.snapshot().get("classic").features()).containsExactly(1, 0);
  }

  @Test
  void oneEventFromAWrongClockDoesNotAgeAllTheOthers() {
    items("fresh", "odd");
    addUsers(3, 13 * DAY, "fresh");
    addUsers(1, 1_000_000 * DAY, "odd");
    catalog.follow(TRENDING);
    learn();

    assertThat(shared()).containsExactly("fresh");
  }

  @Test
  void theRankerLearnsWhichSourceSuitsTheCatalogueAndKeepsItsDefaultsOnLittleFeedback() {
    Random random = new Random(1);
    for (int i = 0; i < 120; i++) {
      catalog.put(CatalogItem.of("i" + i, List.of("brand" + random.nextInt(20))));
    }
    for (int user = 0; user < 200; user++) {
      // Each item leads to the one 7 before it, whatever its brand.
      int start = random.nextInt(120);
      addUsers(
          1,
          0,
          IntStream.range(0, 4)
              .mapToObj(i -> "i" + Math.floorMod(start - 7 * i, 120))
              .toArray(String[]::new));
      if (user == 30) {
        assertThat(learn().scorers().nextClick().weights()).isEmpty();
      }
    }

    Map<String, Double> weights =
        Model.fromBytes(learn().toBytes()).scorers().nextClick().weights();

    assertThat(weights.get("after the last item")).as("by default 0.8").isGreaterThan(3);
    assertThat(weights.get("any recent label")).as("by default 1.5").isBetween(0.0, 1.4);
    assertThat(select(1, "i57", "i50").ids()).containsExactly("i43");
  }

  @Test
  void aLogThatWasSortedByItemDoesNotTeachThatUsersMoveOnToRareItems() {
    IntStream.range(0, 90).forEach(i -> items(Integer.toString(i)));
    Random random = new Random(2);
    for (int user = 0; user < 150; user++) {
      // The lower an id, the more popular the item.
      IntStream drawn = random.doubles().mapToInt(x -> (int) (90 * x * x * x)).distinct().limit(5);
      addUsers(1, 0, drawn.sorted().mapToObj(Integer::toString).toArray(String[]::new));
    }
    learn();

    assertThat(select(3, "60", "70").ids()).contains("0");
  }

  @Test
  void aModelWithoutTheNewerSectionsRanksByAllTimePopularity() {
    items("a", "b");
    addUsers(1, 0, "a");
    addUsers(3, 0, "b");
    byte[] whole = learn().toBytes();
    int vectors = 1 + 2 * Integer.BYTES + 2 * (3 + Integer.BYTES + Model.DIMENSION * Float.BYTES);
    catalog.use(Model.fromBytes(Arrays.copyOf(whole, vectors)));

    assertThat(top("popularity")).containsExactly("b", "a");
  }

  @Test
  void aModelOfTheLastReleaseKeepsItsPopularityAndItsWeights() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    DataOutputStream out = new DataOutputStream(bytes);
    out.writeByte(1);
    out.writeInt(1);
    out.writeUTF("b");
    out.writeInt(7);
    out.write(new byte[Model.DIMENSION * Float.BYTES]);
    out.writeInt(0);
    out.writeByte(3);
    out.writeBoolean(false);
    out.writeFloat(2.5f);
    out.writeFloat(0);
    out.writeInt(1);
    out.writeUTF("recent users");
    out.writeDouble(4);
    Model model = Model.fromBytes(bytes.toByteArray());
    items("a", "b", "c");
    catalog.use(model);

    assertThat(model.scorers().nextClick().weights()).isEqualTo(Map.of("recent users", 4.0));
    assertThat(model.recentUsers("b", Duration.ofDays(1))).isEqualTo(2.5);
    assertThat(select(1, "c").ids()).containsExactly("b");
  }

  private void items(String... ids) {
    Arrays.stream(ids).forEach(id -> catalog.put(CatalogItem.of(id, List.of())));
  }

  private void addUsers(int count, long start, String... ids) {
    IntStream.range(0, count).forEach(unused -> users.put("u" + users.size(), views(start, ids)));
  }

  private static History views(long start, String... ids) {
    return History.of(
        IntStream.range(0, ids.length)
            .mapToObj(i -> new Reaction(ids[i], Reaction.Kind.VIEW, 0, start + i + 1))
            .toList(),
        100);
  }

  private Model learn() {
    Model model = Learner.learn(Interactions.of(users, catalog.rules()), catalog.sent().snapshot());
    catalog.use(model);
    return model;
  }

  private static Options.Builder options(int size) {
    return Options.builder().size(size).diversity(0);
  }

  private Solution select(int size, String... viewed) {
    return catalog.recommender(options(size).build()).select(views(0, viewed), List.of());
  }

  private List<String> shared() {
    return Selector.of(catalog.snapshot()).options(options(1).build()).select().ids();
  }

  private List<String> top(String source, String... viewed) {
    return catalog.recommender(options(9).build(), Strategy.named(source)).top(views(0, viewed), 9);
  }
}
