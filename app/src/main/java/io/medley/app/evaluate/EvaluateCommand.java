package io.medley.app.evaluate;

import io.medley.app.select.CatalogOptions;
import io.medley.app.select.Library;
import io.medley.app.select.SelectionOptions;
import io.medley.schemas.Feed;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.RatingScale;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.rank.Strategy;
import io.medley.tables.FileOptions;
import io.medley.tables.Progress;
import io.medley.topology.Conversions;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code medley evaluate}. */
@Command(
    name = "evaluate",
    description = {
      "Measure personal sets on a file of ratings, without Kafka.",
      "Part of the ratings is held out, and the service's own learner and solver work from the"
          + " rest."
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class EvaluateCommand implements Callable<Integer> {
  enum Format {
    TABLE,
    JSON
  }

  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "PATH",
      description =
          "A MovieLens folder, a user,item[,rating][,timestamp] table, or items with --ratings.")
  Path path;

  @Option(names = "--ratings", paramLabel = "FILE", description = "The ratings of PATH's items.")
  @Nullable Path ratings;

  @Option(names = "--format", paramLabel = "FORMAT", description = "table (the default) or json.")
  Format format = Format.TABLE;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      description =
          "Where the plot of accuracy against diversity goes (default: ${DEFAULT-VALUE}).")
  Path plot = Path.of("evaluation.svg");

  @Option(names = "--no-plot", description = "Measure at --diversity alone, and write no file.")
  boolean noPlot;

  @Option(
      names = "--good-rating",
      paramLabel = "X",
      description =
          "A held-out rating of this or more is a hit (default: three quarters of the way up the"
              + " scale, which is 4 of 5).")
  @Nullable Double goodRating;

  @Option(
      names = "--split",
      paramLabel = "KIND",
      description =
          "What is held out: last-fifth or last-item of each user, the newest fifth of all by time,"
              + " or a random fifth of each user (default: last-fifth, or random without times).")
  @Nullable SplitKind splitKind;

  @Option(
      names = "--recommender",
      paramLabel = "NAME",
      description = "How candidates are found and ranked (default: ${DEFAULT-VALUE}, as in feeds).")
  String recommender = Strategy.DEFAULT.name();

  @Option(
      names = "--validation",
      description =
          "Leave the held-out ratings unseen, and split the rest again. Choose settings with this.")
  boolean validation;

  @Mixin SelectionOptions selectionOptions;
  @Mixin CatalogOptions catalogOptions;
  @Mixin FileOptions fileOptions;

  /** For picocli. */
  public EvaluateCommand() {}

  @Override
  public Integer call() throws IOException {
    Feed feed = selectionOptions.toFeed();
    Options options = Conversions.options(feed);
    FeedbackRules rules = catalogOptions.feedbackRules();
    Strategy strategy = Strategy.named(recommender);
    Path folder = plot.toAbsolutePath().resolveSibling("");
    if (!noPlot && (!Files.isDirectory(folder) || Files.isDirectory(plot))) {
      throw new IllegalArgumentException("--plot " + plot + " is not a file in an existing folder");
    }
    PrintWriter err = spec.commandLine().getErr();
    Library library =
        new Library(
            path,
            ratings,
            fileOptions,
            catalogOptions.embed(),
            Catalog.DEFAULT_AUDIENCE_LIMIT,
            err);
    if (!library.hasRatings()) {
      throw new IllegalArgumentException(
          path + " holds items but no ratings; give those with --ratings");
    }
    library.follow(rules);
    LearnedCatalog catalog = library.readItems(options, library::warn);
    catalog.removeExpired(Instant.now());
    // An explicit split by order is the one case where the file's order stands in for times.
    boolean byOrder = splitKind == SplitKind.LAST_FIFTH || splitKind == SplitKind.LAST_ITEM;
    Map<String, List<Reaction>> log = library.readReactions();
    SplitKind kind = chooseSplit(Split.hasTimes(log), options.tuning().seed(), err);
    if (byOrder && isUntimed(log)) {
      log = inFileOrder(log);
    }
    Split split = Split.of(log, kind, catalog.rules(), options.tuning().seed());
    if (validation) {
      split = Split.of(split.training(), kind, catalog.rules(), options.tuning().seed());
    }
    Map<String, History> training = split.histories(catalog.rules());
    err.printf(Locale.ROOT, "learning from %,d users%n", training.size());
    library.learnFrom(training);
    List<TestUser> users = testUsers(split, kind, training, catalog.appliedRules());
    Methods methods =
        new Methods(catalog, strategy, options, byPopularity(training, catalog), !noPlot);
    err.printf(Locale.ROOT, "selecting for %,d users%n", users.size());
    Evaluation evaluation;
    try (Progress progress = Progress.bar("selecting")) {
      Judge judge = new Judge(users, methods.items(), options.size());
      evaluation = methods.evaluation(judge.score(methods::setsFor, progress), users.size());
    }
    EvaluationReport report = new EvaluationReport(evaluation, kind);
    spec.commandLine().getOut().print(format == Format.JSON ? report.json() : report.table());
    spec.commandLine().getOut().flush();
    if (!noPlot) {
      Files.writeString(plot, report.svg());
      err.println("the plot is in " + plot);
    }
    return ExitCode.OK;
  }

  private SplitKind chooseSplit(boolean hasTimes, long seed, PrintWriter notes) {
    if (hasTimes || splitKind == SplitKind.RANDOM) {
      return Objects.requireNonNullElse(splitKind, SplitKind.LAST_FIFTH);
    }
    if (splitKind == SplitKind.TIME) {
      throw new IllegalArgumentException(
          "--split time needs times, and the ratings have none; see --timestamp-column, or use"
              + " --split random");
    }
    if (splitKind != null) {
      notes.println("the ratings have no times, so --split " + splitKind + " goes by file order");
      return splitKind;
    }
    notes.println(
        "the ratings have no times, so a random fifth of each user's is held out (--seed "
            + seed
            + "); if the file is in order of time, use --split last-fifth");
    return SplitKind.RANDOM;
  }

  private List<TestUser> testUsers(
      Split split, SplitKind kind, Map<String, History> training, FeedbackRules rules) {
    RatingScale scale = Objects.requireNonNullElse(rules.scale(), RatingScale.FIVE_STARS);
    double good = Objects.requireNonNullElse(goodRating, scale.good());
    List<TestUser> users = TestUser.allOf(split, training, rules, good);
    if (users.isEmpty()) {
      String who =
          switch (kind) {
            case LAST_FIFTH, RANDOM -> "five or more ratings";
            case LAST_ITEM -> "two or more ratings";
            case TIME -> "earlier ratings";
          };
      throw new IllegalArgumentException(
          "nothing to measure: no user with %s has a hit in %s; a rating is one from %s up (see %s)"
              .formatted(who, kind.heldOut(), good, "--good-rating"));
    }
    return users;
  }

  private static boolean isUntimed(Map<String, List<Reaction>> log) {
    return log.values().stream()
        .flatMap(List::stream)
        .allMatch(one -> one.time() == Reaction.UNKNOWN_TIME);
  }

  private static Map<String, List<Reaction>> inFileOrder(Map<String, List<Reaction>> log) {
    Map<String, List<Reaction>> ordered = new HashMap<>();
    log.forEach(
        (user, all) ->
            ordered.put(
                user,
                IntStream.range(0, all.size()).mapToObj(i -> all.get(i).at(i + 1L)).toList()));
    return ordered;
  }

  /** The usual baseline, in which any rating counts, however low. */
  private static List<String> byPopularity(Map<String, History> training, LearnedCatalog catalog) {
    return training.values().stream()
        .flatMap(history -> history.reactions().stream())
        .filter(Reaction::showsInterest)
        .map(Reaction::item)
        .filter(catalog.sent()::contains)
        .collect(Collectors.groupingBy(id -> id, TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(Map.Entry::getKey)
        .toList();
  }
}
