package io.medley.topology.users;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.personal.pairs.Neighbours;
import io.medley.solvers.personal.pairs.PairCount;
import io.medley.topology.Rig;
import io.medley.topology.learning.PairFormats;
import io.medley.topology.store.PrefixedStore;
import java.util.Map;
import org.junit.jupiter.api.Test;

class NeighbourCacheTest {
  private final NeighbourCache cache = new NeighbourCache(NeighbourCache.ofSize(1 << 20));
  private final PrefixedStore first = storeThatPairsHeatWith("casino");
  private final PrefixedStore second = storeThatPairsHeatWith("ronin");

  @Test
  void aSelectionUnderWayCanStillReadAfterItsPartitionHasGoneOverToAnotherCopy() {
    cache.add(first);

    assertThat(cache.remove(first)).isTrue();

    assertThat(cache.neighbours("heat").item(0)).isEqualTo("casino");
  }

  @Test
  void aStoreThatHasLeftIsNotReadWhileAnotherRemains() {
    cache.add(first);
    cache.add(second);

    assertThat(cache.remove(first)).isFalse();

    assertThat(cache.neighbours("heat").item(0)).isEqualTo("ronin");
  }

  private static PrefixedStore storeThatPairsHeatWith(String other) {
    PrefixedStore store = new PrefixedStore(Rig.storeInMemory(other), "");
    Neighbours neighbours = Neighbours.of(Map.of(other, new PairCount(1, 0, 1)));
    store.put("heat", PairFormats.write("heat", neighbours));
    return store;
  }
}
