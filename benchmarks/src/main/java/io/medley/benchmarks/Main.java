package io.medley.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Runs suites of measurements, and prints each figure beside its target. */
@Command(name = "benchmarks/run", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class Main implements Callable<Integer> {
  private static final Map<String, Suite> SUITES = new LinkedHashMap<>();

  private static final JobsSuite JOBS = new JobsSuite();
  private static final SearchSuite SEARCH = new SearchSuite();

  static {
    SUITES.put("kernel", new KernelSuite());
    SUITES.put("selection", new SelectionSuite());
    SUITES.put("scale", new ScaleSuite());
    SUITES.put("stream", new StreamSuite());
    SUITES.put("split", new SplitSuite());
    SUITES.put("sets", new SetsSuite());
    SUITES.put("personal", new PersonalSuite());
    SUITES.put("feedback", new FeedbackSuite());
    SUITES.put("accuracy", new AccuracySuite());
    SUITES.put("replay", new ReplaySuite());
    SUITES.put("http", new HttpSuite());
    SUITES.put("stock", new StockSuite());
    SUITES.put("rerank", new RerankSuite());
    SUITES.put("recommend", new RecommendSuite());
    SUITES.put("rules", new RulesSuite());
    SUITES.put("outcomes", new OutcomesSuite());
    SUITES.put("search", SEARCH);
    SUITES.put("index", new IndexSuite());
    SUITES.put("neighbours", new NeighboursSuite());
    SUITES.put("files", new FilesSuite());
    SUITES.put("embed", new EmbedSuite());
    SUITES.put("jobs", JOBS);
    SUITES.put("drop", new DropSuite(JOBS));
  }

  @Parameters(
      paramLabel = "SUITE",
      completionCandidates = Names.class,
      description = "Any of ${COMPLETION-CANDIDATES}; all by default.")
  private List<String> suites = new ArrayList<>();

  @Option(names = "--data", description = "The folder with movies-25d.csv and the other data sets.")
  private Path data = Path.of(System.getProperty("medley.root", "."), "../shared/data").normalize();

  @Option(names = "--out", description = "Where plots and logs go.")
  private Path out = Path.of(System.getProperty("medley.root", "."), "benchmarks/target/results");

  @Option(names = "--python", description = "A Python with NumPy.")
  private String python = "python3";

  @Option(
      names = "--apricot-python",
      description = "A Python with apricot, if that is another one.")
  private String apricotPython = "";

  private Main() {}

  /** Exits with 1 if a target is missed. */
  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Main())
            .addMixin("jobs", JOBS)
            .addMixin("search", SEARCH)
            .execute(args));
  }

  @Override
  public Integer call() throws Exception {
    if (!SUITES.keySet().containsAll(suites)) {
      System.err.println("the suites are " + String.join(", ", SUITES.keySet()));
      return 2;
    }
    if (!Files.exists(data.resolve(Data.FILMS))) {
      System.err.println(data + " has no " + Data.FILMS + "; give the data folder with --data");
      return 2;
    }
    Bench bench =
        new Bench(
            data.toAbsolutePath(),
            Files.createDirectories(out),
            python,
            apricotPython.isEmpty() ? python : apricotPython);
    for (Map.Entry<String, Suite> suite : SUITES.entrySet()) {
      if (suites.isEmpty() || suites.contains(suite.getKey())) {
        System.out.println("\n" + suite.getKey());
        suite.getValue().run(bench);
      }
    }
    return bench.missed() ? 1 : 0;
  }

  /** The suites' names, for the help text. */
  static final class Names extends ArrayList<String> {
    Names() {
      super(SUITES.keySet());
    }
  }
}
