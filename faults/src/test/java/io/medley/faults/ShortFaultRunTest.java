package io.medley.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.faults.FaultRun.Outcome;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
class ShortFaultRunTest {
  @Test
  @Timeout(900)
  void twoInstancesKeepEveryPromiseAndTheCheckerCatchesWhatIsPlanted(
      @TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder) throws Exception {
    List<Fault> faults = List.of(Fault.KILL_MID_SOLVE, Fault.PAUSE, Fault.REGISTRY_OUTAGE);
    Plan plan =
        Plan.draw(
                faults, faults.size(), new Plan.Wishes(false, false, Jvm.SMALL), FaultRun.random(1))
            .get(0);
    StringWriter report = new StringWriter();

    List<Outcome> outcomes = FaultRun.run(1, plan, Timeouts.SHORT, folder, new PrintWriter(report));

    assertThat(outcomes).extracting(Outcome::fault).containsExactlyInAnyOrderElementsOf(faults);
    assertThat(report.toString())
        .contains("kept every promise", "planted: EACH_UPDATE_ONCE", "planted: VERSIONS")
        .containsPattern("[1-9]\\d* erased");
  }
}
