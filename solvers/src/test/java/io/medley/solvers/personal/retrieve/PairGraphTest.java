package io.medley.solvers.personal.retrieve;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.pairs.Neighbours;
import io.medley.solvers.personal.pairs.PairCount;
import io.medley.solvers.personal.pairs.PairCounts;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PairGraphTest {
  private static final int SIZE = 40;

  private final Map<String, Neighbours> neighbours = new HashMap<>();
  private final PairCounts counts = item -> neighbours.getOrDefault(item, Neighbours.NONE);
  private final Random random = new Random(1);

  @Test
  void aSmallCacheGivesTheLinksOfNoCacheWhileCountsChange() {
    ItemIndex items = items();
    PairGraph cached = graph(items, 3);

    for (int step = 0; step < 500; step++) {
      int item = random.nextInt(SIZE);
      if (random.nextBoolean()) {
        neighbours.put(items.entry(item).id(), someNeighbours());
      }
      assertThat(cached.of(item)).usingRecursiveComparison().isEqualTo(graph(items, SIZE).of(item));
    }
  }

  @Test
  void theStrengthToAnItemIsThatOfItsLinkOrZero() {
    ItemIndex items = items();
    PairGraph graph = items.pairs();

    for (int step = 0; step < 200; step++) {
      neighbours.put(items.entry(0).id(), someNeighbours());
      PairGraph.Links links = graph.of(0);
      float[] expected = new float[SIZE];
      for (int link = 0; link < links.items().length; link++) {
        expected[links.items()[link]] = links.strengths()[link];
      }
      for (int item = 0; item < SIZE; item++) {
        assertThat(links.strengthTo(item)).isEqualTo(expected[item]);
      }
    }
  }

  private PairGraph graph(ItemIndex items, int mostCached) {
    return new PairGraph(
        items.numbers(), Model.EMPTY, counts, PairGraph.Cache.of(items.numbers(), mostCached));
  }

  private ItemIndex items() {
    Catalog catalog = new Catalog();
    for (int i = 0; i < SIZE; i++) {
      catalog.put(CatalogItem.of("i" + i, List.of(), 1, i));
    }
    Snapshot snapshot = catalog.snapshot();
    return new ItemIndex(new ItemIndex.Contents(snapshot, snapshot, Model.EMPTY, counts, null));
  }

  private Neighbours someNeighbours() {
    Map<String, PairCount> pairs = new HashMap<>();
    random
        .ints(random.nextInt(SIZE), 0, SIZE)
        .forEach(other -> pairs.put("i" + other, new PairCount(1 + random.nextInt(999), 0, 1)));
    return Neighbours.of(pairs);
  }
}
