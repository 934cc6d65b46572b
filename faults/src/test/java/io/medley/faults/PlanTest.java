package io.medley.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlanTest {
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void everyFaultRunsOnceWithTheUpgradeFirstAndTheMillionItemsApart(long seed) {
    List<Fault> all = List.of(Fault.values());

    List<Plan> plans = Plan.draw(all, all.size(), false, Jvm.SMALL, FaultRun.random(seed));

    assertThat(plans).flatMap(Plan::faults).containsExactlyInAnyOrderElementsOf(all);
    assertThat(plans.get(0).faults()).startsWith(Fault.UPGRADE);
    assertThat(plans.get(0).layout().cluster()).isTrue();
    assertThat(plans.get(1).faults())
        .containsExactly(Fault.KILL_LARGE, Fault.KILL_LARGE_NO_STANDBY);
  }
}
