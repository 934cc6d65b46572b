package io.medley.solvers.nearest;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.nearest.VectorIndex.Bonus;
import io.medley.solvers.objective.Elements;
import io.medley.solvers.objective.Top;
import io.medley.solvers.similarity.Projections;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class VectorIndexTest {
  private static final int ITEMS = IndexKeeper.MOST_SCANNED + 4_000;
  private static final int DIMENSION = 22;

  private final Random random = new Random(1);
  private final Catalog catalog = new Catalog();
  private final Queue<Runnable> background = new ArrayDeque<>();
  private final IndexKeeper keeper = new IndexKeeper(background::add);
  private float[][] topics;
  private double spread;

  @ParameterizedTest(name = "{0}")
  @CsvSource({"clusters, 0.3, 0", "no clusters, 30, 0", "all much alike, 0.3, 5"})
  void itFindsWhatAScanFindsHoweverTheVectorsAreSpread(String kind, double noise, double offset) {
    fill(noise, offset);
    VectorIndex index = VectorIndex.of(catalog.snapshot());

    assertThat(recall(index, slot -> true)).isGreaterThan(0.95);
    assertThat(recall(index, slot -> slot % 2 == 0)).isGreaterThan(0.95);
    assertThat(recall(index, slot -> slot % 20 == 0)).isGreaterThan(0.95);
    assertThat(index.breadth()).isLessThan(noise < 1 ? 0.35 : 1);
  }

  @Test
  void aFilterThatLetsFewThroughStillGetsThemAll() {
    fill(0.3, 0);
    BitSet few = slots(slot -> slot % 1_000 == 7);

    int[] found = nearest(VectorIndex.of(catalog.snapshot()), direction(), 50, few);

    assertThat(found).containsExactlyInAnyOrder(few.stream().toArray());
  }

  @Test
  void itFollowsInsertsAndDeletesAndLeavesEarlierVersionsAsTheyWere() {
    fill(0.3, 0);
    VectorIndex first = ready();
    float[] direction = direction();
    BitSet all = slots(slot -> true);
    int[] before = nearest(first, direction, 100, all);

    for (int round = 0; round < 10; round++) {
      for (int i = 0; i < 300; i++) {
        catalog.remove("i" + random.nextInt(ITEMS));
        put(random.nextInt(ITEMS + 500));
      }
      assertThat(keeper.ifReady(catalog.snapshot())).isNotNull();
    }

    VectorIndex last = keeper.ifReady(catalog.snapshot());
    assertThat(background).isEmpty();
    assertThat(recall(last, slot -> true)).isGreaterThan(0.95);
    BitSet beyondTheEnd = new BitSet();
    beyondTheEnd.set(0, 2 * ITEMS);
    assertThat(Arrays.stream(nearest(last, direction, 2 * ITEMS, beyondTheEnd)).sorted().toArray())
        .isEqualTo(IntStream.range(0, catalog.size()).toArray());
    assertThat(nearest(first, direction, 100, all)).isEqualTo(before);
  }

  @Test
  void aBulkChangeIsCaughtUpWithInTheBackgroundAndNewTopicsGetNewCells() {
    fill(0.3, 0);
    ready();

    fill(0.3, 0);

    VectorIndex renewed = ready();
    assertThat(recall(renewed, slot -> true)).isGreaterThan(0.95);
  }

  @Test
  void aSmallCatalogueHasNoIndex() {
    fill(0.3, 0);
    IntStream.range(IndexKeeper.MOST_SCANNED, ITEMS).forEach(i -> catalog.remove("i" + i));

    assertThat(keeper.ifReady(catalog.snapshot())).isNull();
    assertThat(background).isEmpty();
  }

  @Test
  void blankVectorsAreNeverFoundAndAnIndexOfNothingElseIsRenewedAsTheyAreFilledIn() {
    IntStream.range(0, ITEMS)
        .forEach(i -> catalog.put(CatalogItem.of("i" + i, List.of(), new float[DIMENSION])));
    float[] any = new float[DIMENSION];
    any[0] = 1;
    assertThat(nearest(ready(), any, 10, slots(slot -> true))).isEmpty();

    catalog.put(CatalogItem.of("i5", List.of(), any));

    assertThat(nearest(keeper.ifReady(catalog.snapshot()), any, 10, slots(slot -> true)))
        .containsExactly(5);
    assertThat(background).hasSize(1);
  }

  /** There is no index until the background has done its work. */
  private VectorIndex ready() {
    assertThat(keeper.ifReady(catalog.snapshot())).isNull();
    assertThat(keeper.ifReady(catalog.snapshot())).isNull();
    assertThat(background).hasSize(1);
    background.remove().run();
    return keeper.ifReady(catalog.snapshot());
  }

  private double recall(VectorIndex index, IntPredicate filter) {
    Snapshot snapshot = catalog.snapshot();
    BitSet allowed = slots(filter);
    long found = 0;
    for (int trial = 0; trial < 40; trial++) {
      float[] direction = direction();
      float[] cosines = Projections.cosines(snapshot.blocks(), direction);
      Top exact = new Top(100, Double.NEGATIVE_INFINITY);
      allowed.stream().forEach(slot -> exact.offer(slot, cosines[slot]));
      BitSet wanted = new BitSet();
      Arrays.stream(exact.drain()).forEach(wanted::set);
      found += Arrays.stream(nearest(index, direction, 100, allowed)).filter(wanted::get).count();
    }
    return found / 4_000.0;
  }

  private int[] nearest(VectorIndex index, float[] direction, int count, BitSet allowed) {
    int[] slots = Elements.of(allowed);
    return VectorIndex.isNarrow(slots.length, catalog.size())
        ? Elements.at(slots, index.nearestOf(slots, new double[slots.length], direction, count))
        : index.nearest(direction, count, index.subset(allowed), Bonus.NONE);
  }

  private BitSet slots(IntPredicate filter) {
    BitSet slots = new BitSet();
    IntStream.range(0, catalog.size()).filter(filter).forEach(slots::set);
    return slots;
  }

  private void fill(double noise, double offset) {
    spread = noise;
    topics = new float[60][DIMENSION];
    for (float[] topic : topics) {
      for (int d = 0; d < DIMENSION; d++) {
        topic[d] = (float) (offset + random.nextGaussian());
      }
    }
    IntStream.range(0, ITEMS).forEach(this::put);
  }

  private void put(int id) {
    catalog.put(CatalogItem.of("i" + id, List.of(), nearATopic()));
  }

  private float[] direction() {
    return Projections.unit(nearATopic());
  }

  private float[] nearATopic() {
    float[] vector = topics[random.nextInt(topics.length)].clone();
    for (int d = 0; d < DIMENSION; d++) {
      vector[d] += (float) (spread * random.nextGaussian());
    }
    return vector;
  }
}
