package io.medley.solvers.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.RandomItems;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.similarity.Similarity;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

class CatalogTest {

  private static long[] sumsInIdOrder(Snapshot snapshot, Similarity similarity) {
    Candidates all = Candidates.all(snapshot, similarity);
    long[] bySlot = all.sums();
    return Arrays.stream(all.space().slots()).mapToLong(slot -> bySlot[slot]).toArray();
  }

  private static void change(
      Catalog catalog, Map<String, CatalogItem> model, Random random, int ids) {
    String id = (random.nextBoolean() ? "" : "x") + random.nextInt(ids);
    if (random.nextInt(3) == 0) {
      assertThat(catalog.remove(id)).isEqualTo(model.remove(id) != null);
    } else {
      model.put(id, RandomItems.one(random, id, 4));
      catalog.put(model.get(id));
    }
  }

  @Property(tries = 60, seed = "1", shrinking = ShrinkingMode.OFF)
  void afterAnyChangesStatisticsAndSelectionsAreThoseOfAFreshBuild(@ForAll Random random) {
    int audienceLimit = 20 + random.nextInt(300);
    int ids = 1 + random.nextInt(250);
    Options options =
        Options.builder()
            .objective(ObjectiveKind.values()[random.nextInt(4)])
            .similarity(RandomItems.similarity(random))
            .size(5)
            .limit("*", 2)
            .build();
    Catalog catalog = new Catalog(audienceLimit);
    Map<String, CatalogItem> model = new HashMap<>();
    for (int round = 0; round < 12; round++) {
      for (int changes = round % 4 == 0 ? 400 : 1 + random.nextInt(12); changes > 0; changes--) {
        change(catalog, model, random, ids);
      }
      Catalog fresh = new Catalog(audienceLimit);
      model.values().forEach(fresh::put);

      assertThat(sumsInIdOrder(catalog.snapshot(), options.similarity()))
          .isEqualTo(sumsInIdOrder(fresh.snapshot(), options.similarity()));
      assertThat(Selector.of(catalog).options(options).select())
          .usingRecursiveComparison()
          .isEqualTo(Selector.of(fresh).options(options).select());
    }
  }

  @Test
  void snapshotsOfDifferentAgesServeSeveralThreadsWhileTheCatalogueChanges() {
    Random random = new Random(2);
    Catalog catalog = new Catalog(300);
    Map<String, CatalogItem> model = new HashMap<>();
    List<Snapshot> snapshots = new ArrayList<>();
    List<Catalog> copies = new ArrayList<>();
    for (int i = 0; i < 30; i++) {
      IntStream.range(0, i == 0 ? 600 : 10).forEach(step -> change(catalog, model, random, 400));
      snapshots.add(catalog.snapshot());
      copies.add(new Catalog(300));
      model.values().forEach(copies.get(i)::put);
    }

    List<Solution> shared = snapshots.parallelStream().map(CatalogTest::facilities).toList();

    assertThat(shared)
        .usingRecursiveComparison()
        .isEqualTo(copies.stream().map(copy -> facilities(copy.snapshot())).toList());
  }

  private static Solution facilities(Snapshot snapshot) {
    return Selector.of(snapshot).objective(ObjectiveKind.FACILITY_LOCATION).size(4).select();
  }

  @Test
  void aSnapshotSharesEveryBlockThatHasNotChanged() {
    Catalog catalog = Catalog.of(RandomItems.of(new Random(3), 640, 2));
    Snapshot before = catalog.snapshot();
    catalog.put(CatalogItem.of("70", List.of(), 5, 5));
    Snapshot after = catalog.snapshot();

    assertThat(
            IntStream.range(0, 10).filter(b -> before.slots.blocks()[b] != after.slots.blocks()[b]))
        .containsExactly(1);
    assertThat(before.get("70").features()).isNotEqualTo(after.get("70").features());
    assertThat(catalog.snapshot()).isSameAs(after);
  }

  @Test
  void aChangeThatKeepsTheVectorCopiesNoBlockAndShowsOnlyInLaterSnapshots() {
    Catalog catalog = Catalog.of(RandomItems.of(new Random(3), 640, 2));
    Snapshot before = catalog.snapshot();
    List<CatalogItem> itemsBefore = before.items();
    catalog.put(catalog.get("70").withAvailable(false));
    Snapshot after = catalog.snapshot();

    assertThat(after.slots.blocks()).containsExactly(before.slots.blocks());
    assertThat(itemsBefore).allMatch(CatalogItem::available);
    assertThat(before.get("70").available()).isTrue();
    assertThat(after.items())
        .filteredOn(item -> !item.available())
        .extracting(CatalogItem::id)
        .containsExactly("70");
  }

  @Test
  void facilityLocationsAnswersOutliveASmallChange() {
    Catalog catalog = Catalog.of(RandomItems.of(new Random(4), 300, 3));
    String first =
        Selector.of(catalog)
            .objective(ObjectiveKind.FACILITY_LOCATION)
            .algorithm("greedy")
            .refine(false)
            .select()
            .ids()
            .get(0);
    catalog.put(CatalogItem.of("new", List.of(), 0, 0, 0));
    Candidates all = Candidates.all(catalog.snapshot(), Similarity.cosine());

    long[] answers = all.coverMemo().answersFor(all.space().slotsOf(all.find(first)));

    assertThat(Arrays.stream(answers).filter(answer -> answer != CoverMemo.UNKNOWN)).isNotEmpty();
  }

  @Test
  void aWrongDimensionIsRefusedUntilNoOtherItemHasTheOldOne() {
    Catalog catalog =
        Catalog.of(
            List.of(CatalogItem.of("a", List.of(), 1, 2), CatalogItem.of("b", List.of(), 2, 1)));
    Selector.of(catalog).select();
    CatalogItem longer = CatalogItem.of("a", List.of(), 1, 2, 3);

    assertThatThrownBy(() -> catalog.put(longer))
        .hasMessage("3 features, but the catalogue's items have 2");
    assertThat(catalog.get("a").features()).containsExactly(1, 2);
    catalog.remove("b");
    catalog.put(longer);
    assertThat(Selector.of(catalog).select().ids()).containsExactly("a");
  }

  @Test
  void expiredItemsAreRemovedEarliestFirst() {
    Catalog catalog = new Catalog();
    for (int second : new int[] {3, 1, 2}) {
      catalog.put(
          CatalogItem.of("" + second, List.of(), 1).withExpiry(Instant.ofEpochSecond(second)));
    }
    catalog.put(catalog.get("1").withExpiry(Instant.ofEpochSecond(9)));

    assertThat(catalog.removeExpired(Instant.ofEpochSecond(3))).containsExactly("2", "3");
    assertThat(catalog.nextExpiry()).isEqualTo(Instant.ofEpochSecond(9));
  }

  @Test
  void badItemsNameTheField() {
    assertThatThrownBy(() -> CatalogItem.of("a", List.of(), 1, Float.NaN))
        .hasMessageContaining("features[1] is NaN");
    assertThatThrownBy(() -> CatalogItem.of("a", List.of(), 1e20f))
        .hasMessageContaining("features[0]");
    assertThatThrownBy(() -> CatalogItem.of("a", List.of(), 1).withCost(-1))
        .hasMessageContaining("cost");
    assertThatThrownBy(() -> CatalogItem.of("a", List.of(), 1).withScore(Double.NaN))
        .hasMessageContaining("score");
  }

  @Test
  void aRepeatedLabelCountsOnceAmongFewOrMany() {
    for (int count = 1; count < 12; count++) {
      List<String> distinct = IntStream.range(0, count).mapToObj(i -> "label" + i).toList();
      List<String> repeated = new ArrayList<>(distinct);
      repeated.add(distinct.get(count / 2));
      assertThat(CatalogItem.of("a", repeated, 1f).labels()).isEqualTo(distinct);
    }
  }
}
