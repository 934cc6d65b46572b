package io.medley.benchmarks;

import io.medley.benchmarks.Bench.Figures;
import java.util.List;

/** Selections beside the time that NumPy takes for the bare matrix, B, and beside apricot. */
final class SelectionSuite implements Suite {

  @Override
  public void run(Bench bench) throws Exception {
    Figures numpy = bench.peer("numpy");
    Figures apricot = bench.peer("apricot");
    Figures millis = bench.jmh(SelectionBenchmark.class);
    double matrix = numpy.get("films");
    bench.figure("B: NumPy's bare matrix of the films", matrix, "ms");
    bench.figure("NumPy's bare 3,000 x 10,000 image matrix", numpy.get("images"), "ms");
    bench.atMost(
        "graph cut from vectors, refined, in a 255 MB heap (B/8)",
        millis.get("graphCut"),
        "ms",
        matrix / 8);
    bench.atMost(
        "facility location from vectors, refined (B/2)",
        millis.get("facilityLocation"),
        "ms",
        matrix / 2);
    bench.atMost(
        "the image study from vectors, refined (1.5 times NumPy)",
        millis.get("imageStudy"),
        "ms",
        1.5 * numpy.get("images"));

    if (apricot.byName().isEmpty()) {
      System.out.println("  apricot cannot be imported, so it was not measured");
    } else {
      // apricot is handed the matrix, and charged NumPy's time for it.
      double graphCut = matrix + apricot.get("graph-cut");
      double facilities = matrix + apricot.get("facility-location");
      bench.figure("apricot, graph cut", graphCut, "ms");
      bench.figure("apricot, facility location", facilities, "ms");
      bench.atLeast("graph cut over apricot", graphCut / millis.get("graphCut"), "times", 20);
      bench.figure(
          "facility location over apricot", facilities / millis.get("facilityLocation"), "times");
    }

    for (String feed :
        List.of("graph-cut", "graph-cut, 3 a genre", "balanced", "balanced, 3 a genre")) {
      double refined = millis.get("refined " + feed);
      bench.atMost(
          feed + ": one change, unrefined (B/400)",
          millis.get("unrefined " + feed),
          "ms",
          matrix / 400);
      bench.figure(feed + ": one change, refined", refined, "ms");
      bench.atMost(
          feed + ": added by refinement and bound",
          refined - millis.get("bare " + feed),
          "ms",
          Math.max(20, matrix / 20));
    }
  }
}
