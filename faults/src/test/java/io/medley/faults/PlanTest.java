package io.medley.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlanTest {
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  void everyFaultRunsOnceWithTheUpgradeFirstAndTheMillionItemsApart(long seed) {
    List<Fault> all = List.of(Fault.values());

    List<Plan> plans =
        Plan.draw(all, all.size(), new Plan.Wishes(false, false, Jvm.SMALL), FaultRun.random(seed));

    assertThat(plans).flatMap(Plan::faults).containsExactlyInAnyOrderElementsOf(all);
    assertThat(plans.get(0).faults()).startsWith(Fault.UPGRADE);
    assertThat(plans.get(0).layout().cluster()).isTrue();
    assertThat(plans.get(1).faults())
        .containsExactly(Fault.KILL_LARGE, Fault.KILL_LARGE_NO_STANDBY);
  }

  @Test
  void aWideRunHasMoreThanThreeInstancesThroughout() {
    Plan plan =
        Plan.draw(
                List.of(Fault.REMOVE_INSTANCE),
                1,
                new Plan.Wishes(false, true, Jvm.SMALL),
                FaultRun.random(1))
            .get(0);

    assertThat(plan.firstInstances()).isEqualTo(Stack.INSTANCE_NAMES.size()).isEqualTo(5);
    assertThat(plan.layout().partitions()).isEqualTo(8);
  }
}
