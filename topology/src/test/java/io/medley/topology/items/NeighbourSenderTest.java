package io.medley.topology.items;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.topology.Rig;
import io.medley.topology.learning.StoredPairs;
import io.medley.topology.schedule.Alarm;
import io.medley.topology.schedule.SolverPool;
import io.medley.topology.store.PrefixedStore;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class NeighbourSenderTest {
  private static final int LOADED = 1_000;

  @AutoClose private final SolverPool pool = new SolverPool(1, () -> 0);
  private final StoredPairs pairs =
      new StoredPairs(new PrefixedStore(Rig.storeInMemory("learning"), ""));
  private final List<String> sent = new ArrayList<>();
  private final NeighbourSender sender =
      new NeighbourSender(pairs, pool, (item, neighbours) -> sent.add(item));
  private long now;

  @Test
  void aLiveChangeOvertakesABulkLoadUnlessItIsASmallPartOfTheItemsUsers() {
    IntStream.range(0, LOADED).forEach(item -> sender.changed("i" + item, true, false));
    IntStream.range(0, 50).forEach(user -> sender.changed("popular", true, false));
    sender.changed("popular", true, true);
    sender.changed("new", true, true);

    sendAllThatWait();

    assertThat(sent).startsWith("new", "i0").endsWith("popular").hasSize(LOADED + 2);
    assertThat(pairs.unsentItems().keys()).isEmpty();
  }

  @Test
  void liveChangesDoNotHoldUpAllOthers() {
    sender.changed("loaded", true, false);
    IntStream.range(0, LOADED).forEach(item -> sender.changed("i" + item, true, true));

    sendAllThatWait();

    assertThat(sent.subList(0, 5)).contains("i0");
    assertThat(sent.indexOf("loaded")).isBetween(0, LOADED / 2);
  }

  private void sendAllThatWait() {
    Rig.await(() -> sender.advance(now += 1_000) == Alarm.NEVER);
  }
}
