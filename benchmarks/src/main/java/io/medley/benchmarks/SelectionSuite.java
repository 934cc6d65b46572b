package io.medley.benchmarks;

import static io.medley.benchmarks.SelectionRun.FACILITY_LOCATION;
import static io.medley.benchmarks.SelectionRun.GRAPH_CUT;
import static io.medley.benchmarks.SelectionRun.IMAGES;
import static io.medley.benchmarks.SelectionRun.ONE_CHANGE;

import io.medley.benchmarks.Bench.Figures;

/** Selections beside the release's, beside NumPy's bare matrix, and beside apricot. */
final class SelectionSuite implements Suite {
  private static final String HEAP = "2g";

  @Override
  public void run(Bench bench) throws Exception {
    String[] cases = {ONE_CHANGE, FACILITY_LOCATION, IMAGES};
    Figures release = bench.fork(Build.RELEASE, SelectionRun.class, HEAP, cases);
    Figures today = bench.fork(SelectionRun.class, HEAP, cases);
    for (String name : cases) {
      int times = name.equals(ONE_CHANGE) ? 4 : 2;
      bench.figure(name + ", the release", release.get(name), "ms");
      bench.atMost(name + " (1/" + times + ")", today.get(name), "ms", release.get(name) / times);
      double kept = today.get(name + " value") / release.get(name + " value");
      bench.atLeast(name + ", share of the release's value", kept, "", 0.99);
    }

    Figures numpy = bench.peer("numpy");
    double matrix = numpy.get("films");
    double graphCut = bench.fork(SelectionRun.class, "255m", GRAPH_CUT).get(GRAPH_CUT);
    bench.figure("NumPy's bare 3,000 x 10,000 image matrix", numpy.get("images"), "ms");
    bench.figure("NumPy's bare matrix of the films", matrix, "ms");
    bench.atMost("graph cut in a 255 MB heap (an eighth of that)", graphCut, "ms", matrix / 8);

    Figures apricot = bench.peer("apricot");
    if (apricot.byName().isEmpty()) {
      System.out.println("  apricot cannot be imported, so it was not measured");
      return;
    }
    // apricot is handed the matrix, and charged NumPy's time for it.
    bench.atLeast(
        "graph cut over apricot", (matrix + apricot.get("graph-cut")) / graphCut, "times", 20);
    bench.figure(
        "facility location over apricot",
        (matrix + apricot.get("facility-location")) / today.get(FACILITY_LOCATION),
        "times");
  }
}
