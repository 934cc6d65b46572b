package io.medley.faults;

import io.medley.faults.FaultRun.Outcome;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.function.Function;

/** The manual's table of recovery times, in Markdown. */
final class RecoveryTable {
  private RecoveryTable() {}

  static void print(List<Outcome> outcomes, PrintWriter out) {
    out.println("| fault | recovery from | recovery, s | stall, s |");
    out.println("|---|---|---|---|");
    for (Fault fault : Fault.values()) {
      List<Outcome> own = outcomes.stream().filter(outcome -> outcome.fault() == fault).toList();
      if (!own.isEmpty()) {
        out.printf(
            "| %s | %s | %s | %s |%n",
            fault.description,
            fault.recoveryFrom,
            range(own, Outcome::recovery),
            range(own, Outcome::stall));
      }
    }
  }

  /** From the least to the most, each rounded up to a whole second. */
  private static String range(List<Outcome> outcomes, Function<Outcome, Duration> figure) {
    LongSummaryStatistics seconds =
        outcomes.stream()
            .map(figure)
            .mapToLong(time -> time.plusMillis(999).toSeconds())
            .summaryStatistics();
    return seconds.getMin() == seconds.getMax()
        ? Long.toString(seconds.getMin())
        : seconds.getMin() + "–" + seconds.getMax();
  }
}
