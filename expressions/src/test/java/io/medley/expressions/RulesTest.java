package io.medley.expressions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.solvers.Options;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.Request;
import io.medley.solvers.selection.Lapse;
import io.medley.solvers.selection.RuleCheck;
import io.medley.solvers.selection.StillValid;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RulesTest {
  private static final Instant NOON = Instant.parse("2030-01-31T12:00:00Z");

  /** Item i has the score and the price i, and no two items are alike. */
  private static LearnedCatalog shop(int size) {
    LearnedCatalog shop = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
    Random random = new Random(1);
    for (int i = 0; i < size; i++) {
      float[] features = new float[8];
      IntStream.range(0, features.length).forEach(d -> features[d] = (float) random.nextGaussian());
      shop.put(
          CatalogItem.of("i" + i, List.of(), features)
              .withScore((double) i)
              .withAttributes(Map.of("price", i, "until", NOON.plusSeconds(i))));
    }
    return shop;
  }

  private static History likes(String id) {
    return History.of(List.of(new Reaction(id, Reaction.Kind.LIKE, 1, 1)), 10);
  }

  @Test
  void aRuleFiltersAndFieldsComeWithTheMembers() {
    Solution set =
        Selector.of(shop(50).sent())
            .where("item.price < 20")
            .fields("price")
            .size(2)
            .diversity(0)
            .select();

    assertThat(set.ids()).containsExactly("i19", "i18");
    assertThat(set.picks().get(0).attributes()).isEqualTo(Map.of("price", 19.0));
  }

  @Test
  void aMistypedNameIsRefusedWithItsPlaceAndTheNearest() {
    Catalog items = shop(5).sent();

    assertThatThrownBy(() -> Selector.of(items).where("true && item.prise < 20").select())
        .hasMessageStartingWith(
            "where at line 1, column 13: no item has the attribute 'prise'; the nearest is 'price'");
    assertThatThrownBy(
            () -> Selector.of(items).boost("context.wieght").context("weight", 2).select())
        .hasMessageEndingWith("context has no value for 'wieght'; the nearest is 'weight'");
    assertThatThrownBy(() -> Selector.of(items).where("item.price == '3'").select())
        .hasMessageContaining("a number and text");
    assertThat(Selector.of(items).where("!has(item.colour)").select().ids()).hasSize(5);
    assertThat(Selector.of(items).fields("prices").select().warnings())
        .containsExactly("fields: no item has the attribute 'prices'; the nearest is 'price'");
  }

  @Test
  void aFeedWithoutAValueForItsContextShowsNothingAndSaysWhy() {
    Solution set =
        Selector.of(shop(5).sent()).where("item.price != context.price").lenient().select();

    assertThat(set.ids()).isEmpty();
    assertThat(set.warnings())
        .singleElement()
        .asString()
        .endsWith("context has no value for 'price'");
  }

  @Test
  void aRequestIsNotRefusedForItsFeedsRuleOnAnAttributeThatHasGone() {
    Options feed = Options.builder().where("item.sale").boost("item.margin").build();
    Options request = Options.builder().boost("item.margin").build().narrowing(feed, true);

    RuleCheck.require(shop(5).sent().overview(), request);

    assertThat(Selector.of(shop(5).sent()).options(request).lenient().select().warnings())
        .hasSize(2);
  }

  @Test
  void verdictsFollowTheTimeInBothDirections() {
    Catalog items = shop(200).sent();
    Options options = Options.builder().where("item.until > now").size(200).diversity(0).build();

    for (int seconds : new int[] {10, 11, 150, 70, -1}) {
      Instant time = NOON.plusSeconds(seconds).plusMillis(1);
      assertThat(Selector.of(items).options(options).at(time).select().ids())
          .hasSize(199 - seconds);
      assertThat(Lapse.of(items.snapshot(), options, time).at())
          .isEqualTo(NOON.plusSeconds(seconds + 1).toEpochMilli());
    }
  }

  @Test
  void aMemberIsOutdatedOnceItsTimeHasCome() {
    Catalog items = shop(9).sent();
    Options options = Options.builder().where("item.until > now").size(2).diversity(0).build();
    List<Solution.Pick> picks = Selector.of(items).options(options).at(NOON).select().picks();

    long change = new StillValid(options, items::get, NOON).nextChange(picks);

    assertThat(change).isEqualTo(NOON.plusSeconds(7).toEpochMilli());
    assertThat(new StillValid(options, items::get, Instant.ofEpochMilli(change)).outdated(picks))
        .containsExactly("i7");
  }

  @Test
  void aBoostMultipliesRelevanceAndFindsItemsThatNoSourceWouldOffer() {
    LearnedCatalog shop = shop(2_000);
    Options.Builder top = Options.builder().size(2).diversity(0);

    assertThat(
            Selector.of(shop.sent())
                .options(top.boost("item.price == 1100 ? 2 : 1").build())
                .select()
                .ids())
        .containsExactly("i1100", "i1999");
    Options strong = top.boost("item.price < 2 ? 10000 : 1").build();
    assertThat(Selector.of(shop.sent()).options(strong).select().ids())
        .containsExactlyInAnyOrder("i0", "i1");
    assertThat(shop.recommender(strong).select(likes("i900"), List.of()).ids())
        .containsExactlyInAnyOrder("i0", "i1");
  }

  @Test
  void aRuleThatOneItemInAThousandMeetsFillsASetOfALargeCatalogue() {
    LearnedCatalog shop = shop(21_000);
    Recommender recommender =
        shop.recommender(Options.builder().where("item.price % 1000 == 7").build());
    recommender.awaitIndex();

    assertThat(recommender.recommend(Request.EMPTY.user(likes("i5"))).ids())
        .hasSize(10)
        .allMatch(id -> id.matches("i(.*00)?7"));
  }

  @Test
  void aRuleReadsTheItemsOwnScoreWhereAModelGivesItAnother() {
    LearnedCatalog shop = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
    shop.put(CatalogItem.of("rated", List.of()).withScore(5.0));
    shop.put(CatalogItem.of("popular", List.of()));
    shop.use(Learner.learn(Interactions.of(Map.of("u", likes("popular"))), shop.sent().snapshot()));

    assertThat(Selector.of(shop.snapshot()).where("item.score >= 0").select().ids())
        .containsExactly("rated");
  }
}
