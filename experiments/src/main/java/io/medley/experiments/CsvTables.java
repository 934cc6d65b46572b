package io.medley.experiments;

import io.medley.experiments.Results.RoundsRun;
import io.medley.experiments.Results.Run;
import io.medley.solvers.algorithm.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVPrinter;

/** Writes one study's figures. No cell holds a user's text. */
record CsvTables(Results results, Path folder) {

  void write() throws IOException {
    try (CSVPrinter csv =
        open(
            "runs",
            "algorithm,m,k,seed,chosen,utility,value,valueQueries,independenceQueries,rounds,guarantee")) {
      for (Run run : results.runs()) {
        Outcome outcome = run.outcome();
        csv.printRecord(
            run.name(),
            run.size(),
            run.k(),
            run.seed(),
            outcome.elements().length,
            run.utility(),
            outcome.value(),
            outcome.valueQueries(),
            outcome.independenceQueries(),
            outcome.rounds(),
            outcome.guarantee());
      }
    }
    try (CSVPrinter csv =
        open("summary", "algorithm,m,runs,utility,utilitySd,valueQueries,valueQueriesSd")) {
      for (Run first : results.contenders()) {
        for (int size : results.sizes()) {
          PerSeedValues utility = results.utility(first.name(), size);
          PerSeedValues queries = results.queries(first.name(), size);
          csv.printRecord(
              first.name(),
              size,
              utility.values().length,
              utility.mean(),
              utility.deviation(),
              queries.mean(),
              queries.deviation());
        }
      }
    }
    try (CSVPrinter csv = open("rounds", "swept,n,r,seed,chosen,rounds")) {
      for (RoundsRun run : results.roundsRuns()) {
        csv.printRecord(run.swept(), run.n(), run.rank(), run.seed(), run.chosen(), run.rounds());
      }
    }
    try (CSVPrinter csv = open("claims", "claim,test,measured,verdict")) {
      for (Claim claim : Claims.of(results)) {
        csv.printRecord(claim.statement(), claim.test(), claim.measured(), claim.verdict());
      }
    }
  }

  private CSVPrinter open(String table, String header) throws IOException {
    return CSVFormat.DEFAULT
        .builder()
        .setHeader(header.split(","))
        .setRecordSeparator('\n')
        .get()
        .print(Files.newBufferedWriter(folder.resolve(results.kind() + "-" + table + ".csv")));
  }
}
