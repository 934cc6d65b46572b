package io.medley.solvers.selection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.medley.solvers.Options;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class OrderAndGroupsTest {
  /** An item for each word, best first, with a label for each of its letters. */
  private static Catalog labelled(String words) {
    Catalog catalog = new Catalog();
    for (String word : words.split(" ")) {
      List<String> labels = word.chars().mapToObj(Character::toString).toList();
      catalog.put(
          CatalogItem.of("i" + catalog.size(), labels, 1, catalog.size())
              .withScore(100.0 - catalog.size()));
    }
    return catalog;
  }

  private static String words(Solution set) {
    return set.picks().stream()
        .map(pick -> String.join("", pick.labels()))
        .collect(Collectors.joining(" "));
  }

  @Test
  void spacingMovesItemsNoFurtherThanItMust() {
    Solution set = Selector.of(labelled("a a a b c d e")).diversity(0).spacing("A", 2).select();

    assertThat(set.ids()).containsExactly("i0", "i3", "i4", "i1", "i5", "i6", "i2");
    assertThat(set.warnings()).isEmpty();
    assertThat(set.picks().stream().mapToDouble(Solution.Pick::gain).sum())
        .isEqualTo(set.value(), within(1e-9));
  }

  @Test
  void spacingIsMetWheneverSomeOrderMeetsItAndOtherwiseTheSetSaysSo() {
    Random random = new Random(1);
    int impossible = 0;
    for (int trial = 0; trial < 300; trial++) {
      List<String> items =
          random.ints(7, 0, 8).mapToObj(i -> "a b c d e ab cd ae".split(" ")[i]).toList();
      int gap = 1 + random.nextInt(2);
      int place = random.nextInt(7);

      Solution set =
          Selector.of(labelled(String.join(" ", items)))
              .diversity(0)
              .spacing("*", gap)
              .place("i6", place + 1)
              .select();

      boolean possible = canBeSpaced(List.of(), items.subList(0, 6), items.get(6), place, gap);
      assertThat(set.ids()).hasSize(7).element(place).isEqualTo("i6");
      assertThat(isSpaced(List.of(words(set).split(" ")), gap)).isEqualTo(possible);
      assertThat(set.warnings()).hasSize(possible ? 0 : 1);
      impossible += possible ? 0 : 1;
    }
    assertThat(impossible).isBetween(30, 270);
  }

  @Test
  void aPlaceBeyondTheEndBecomesTheLastAndIsToldOf() {
    Solution set =
        Selector.of(labelled("a b c d"))
            .size(3)
            .diversity(0)
            .place("i0", 8)
            .place("i3", 9)
            .select();

    assertThat(words(set)).isEqualTo("b a d");
    assertThat(set.warnings()).hasSize(2).allMatch(warning -> warning.startsWith("places: "));
    assertThatThrownBy(() -> Options.builder().place("a", 1).place("b", 1).build())
        .hasMessage("'a' and 'b' both have place 1");
  }

  @Test
  void anUnavailableItemIsNoPinButCanBeLiked() {
    LearnedCatalog catalog = variants(3, 1);
    catalog.put(catalog.sent().get("p0-0").withAvailable(false));

    assertThatThrownBy(() -> Selector.of(catalog.sent()).pin("p0-0").select())
        .hasMessage("pinned item 'p0-0' conflicts with availability");
    assertThat(
            catalog
                .recommender(Options.builder().build())
                .recommend(Request.EMPTY.like(List.of("p0-0")))
                .ids())
        .contains("p1-0")
        .doesNotContain("p0-0");
  }

  @Test
  void productsWithManyVariantsStillFillASetWithOneEach() {
    LearnedCatalog catalog = variants(40, 120);
    Options options = Options.builder().diversity(0).build();

    Solution shared = Selector.of(catalog.sent()).options(options).select();
    Solution alike = catalog.recommender(options).recommend(Request.EMPTY.like(List.of("p0-3")));

    assertThat(shared.ids())
        .containsExactlyElementsOf(IntStream.range(0, 10).mapToObj(p -> "p" + p + "-0").toList());
    assertThat(alike.ids())
        .map(id -> id.split("-")[0])
        .hasSize(10)
        .doesNotHaveDuplicates()
        .doesNotContain("p0");
    assertThat(Selector.of(variants(2, 3).sent()).select().shortfall())
        .isEqualTo(
            "2 of 10 items: every other item is blocked by the rule of one item for each group");
  }

  private static LearnedCatalog variants(int products, int each) {
    LearnedCatalog catalog = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);
    for (int product = 0; product < products; product++) {
      for (int variant = 0; variant < each; variant++) {
        catalog.put(
            CatalogItem.of(
                    "p" + product + "-" + variant,
                    List.of(product < 20 ? "near" : "far"),
                    1,
                    0.1f * product)
                .withScore(1e4 - product * each - variant)
                .withGroup("p" + product));
      }
    }
    return catalog;
  }

  private static boolean canBeSpaced(
      List<String> placed, List<String> rest, String fixed, int place, int gap) {
    if (!isSpaced(placed, gap)) {
      return false;
    } else if (placed.size() == place) {
      return canBeSpaced(
          Stream.concat(placed.stream(), Stream.of(fixed)).toList(), rest, fixed, place, gap);
    }
    for (String next : rest) {
      List<String> others = new ArrayList<>(rest);
      others.remove(next);
      if (canBeSpaced(
          Stream.concat(placed.stream(), Stream.of(next)).toList(), others, fixed, place, gap)) {
        return true;
      }
    }
    return rest.isEmpty();
  }

  private static boolean isSpaced(List<String> order, int gap) {
    for (int i = 0; i < order.size(); i++) {
      for (String earlier : order.subList(Math.max(0, i - gap), i)) {
        if (order.get(i).chars().anyMatch(letter -> earlier.indexOf(letter) >= 0)) {
          return false;
        }
      }
    }
    return true;
  }
}
