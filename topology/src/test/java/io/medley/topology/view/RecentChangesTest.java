package io.medley.topology.view;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.topology.Rig;
import io.medley.topology.store.PrefixedStore;
import java.util.Set;
import org.junit.jupiter.api.Test;

class RecentChangesTest {
  private final PrefixedStore store = new PrefixedStore(Rig.storeInMemory("views"), "");

  @Test
  void aReaderFindsItsPlaceAfterARestartUnlessTheRingHasPassedIt() {
    RecentChanges written = new RecentChanges(store, 5);
    assertThat(written.firstAfter(-1)).isZero();
    for (int number = 0; number < 12; number++) {
      written.add(new ItemChange(10L * number, "i/" + number, Set.of(ItemChange.Aspect.EXPIRED)));
    }

    RecentChanges changes = new RecentChanges(store, 5);

    assertThat(changes.firstAfter(95)).isEqualTo(10);
    assertThat(changes.firstAfter(110)).isEqualTo(changes.count()).isEqualTo(12);
    assertThat(changes.get(10))
        .isEqualTo(new ItemChange(100, "i/10", Set.of(ItemChange.Aspect.EXPIRED)));
    assertThat(changes.firstAfter(65)).isNull();
    assertThat(changes.get(6)).isNull();
  }
}
