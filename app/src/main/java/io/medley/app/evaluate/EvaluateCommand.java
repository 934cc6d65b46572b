package io.medley.app.evaluate;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.medley.app.select.CatalogOptions;
import io.medley.app.select.Library;
import io.medley.app.select.SelectionOptions;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.RatingScale;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.Log;
import io.medley.solvers.personal.model.ModelReport;
import io.medley.solvers.personal.model.Pace;
import io.medley.solvers.personal.rank.Strategy;
import io.medley.tables.FileOptions;
import io.medley.tables.ImpressionFile;
import io.medley.tables.Progress;
import io.medley.topology.Conversions;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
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
  /** With fewer users to measure, a split by time says too little to be the default. */
  private static final int FEWEST_USERS_BY_TIME = 200;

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

  @Option(
      names = "--impressions",
      paramLabel = "FILE",
      description =
          "Replay the lists in this table, which users were shown, and measure how well their clicks are foreseen.")
  @Nullable Path impressions;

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
              + " or a random fifth of each user (default: time, if the times are real and"
              + " leave 200 users; or else last-fifth, or random without times).")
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
    Options options = Conversions.options(selectionOptions.toFeed());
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
    if (impressions != null) {
      library.follow(rules);
      return replay(impressions, library, options);
    } else if (!library.hasRatings()) {
      throw new IllegalArgumentException(
          path + " holds items but no ratings; give those with --ratings");
    }
    library.follow(rules);
    LearnedCatalog catalog = library.readItems(options, library::warn);
    catalog.removeExpired(Instant.now());
    // An explicit split by order is the one case where the file's order stands in for times.
    boolean byOrder = splitKind == SplitKind.LAST_FIFTH || splitKind == SplitKind.LAST_ITEM;
    Map<String, List<Reaction>> log = library.readReactions();
    SplitKind kind = chooseSplit(log, catalog.rules(), options.tuning().seed(), err);
    if (byOrder && isUntimed(log)) {
      log = inFileOrder(log);
    }
    Split split = Split.of(log, kind, catalog.rules(), options.tuning().seed());
    if (validation) {
      split = Split.of(split.training(), kind, catalog.rules(), options.tuning().seed());
    }
    Map<String, History> training = split.histories(catalog.rules());
    err.printf(Locale.ROOT, "learning from %,d users%n", training.size());
    Model model = library.learnFrom(training);
    List<TestUser> users = testUsers(split, kind, training, catalog.appliedRules());
    Methods methods =
        new Methods(
            catalog, strategy, options, PopularLists.of(split, training, catalog.sent()), !noPlot);
    err.printf(Locale.ROOT, "selecting for %,d users%n", users.size());
    Evaluation evaluation;
    try (Progress progress = Progress.bar("selecting")) {
      evaluation =
          methods.evaluate(users, ModelReport.of(model.summary(), model.scorers(), null), progress);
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

  private int replay(Path file, Library library, Options options) throws IOException {
    for (String flag : List.of("--split", "--plot", "--good-rating", "--recommender")) {
      if (spec.commandLine().getParseResult().hasMatchedOption(flag)) {
        throw new IllegalArgumentException(
            flag + " is about held-out ratings, not about --impressions");
      }
    }
    List<ImpressionFile.Shown> all =
        ImpressionFile.read(file, fileOptions, spec.commandLine().getErr()::println);
    List<ImpressionFile.Shown> lists = validation ? all.subList(0, Replay.training(all)) : all;
    LearnedCatalog catalog = library.readItems(options, library::warn);
    if (lists.stream()
        .flatMap(list -> list.impression().getItems().stream())
        .noneMatch(catalog.sent()::contains)) {
      throw new IllegalArgumentException(
          "no impression names any of the items; their ids must match. See --id-column");
    }
    Replay.Report report =
        new Replay(catalog, options, library.hasRatings() ? library.readReactions() : Map.of())
            .run(lists, library::learnFrom);
    spec.commandLine()
        .getOut()
        .print(
            format == Format.JSON
                ? new ObjectMapper().writeValueAsString(report) + "\n"
                : report.table());
    return ExitCode.OK;
  }

  private SplitKind chooseSplit(
      Map<String, List<Reaction>> log, FeedbackRules rules, long seed, PrintWriter notes) {
    if (Split.hasTimes(log) || splitKind == SplitKind.RANDOM) {
      return Objects.requireNonNullElseGet(
          splitKind, () -> suitsSplitByTime(log, rules) ? SplitKind.TIME : SplitKind.LAST_FIFTH);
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

  private boolean suitsSplitByTime(Map<String, List<Reaction>> log, FeedbackRules rules) {
    Split split = Split.of(log, SplitKind.TIME, rules, 0);
    if (split.heldOut().keySet().stream().filter(split.training()::containsKey).count()
        < FEWEST_USERS_BY_TIME) {
      return false;
    }
    Map<String, History> training = split.histories(rules);
    Log known = Interactions.of(training, rules).log();
    return Pace.of(known).isKnown()
        && TestUser.allOf(split, training, known.rules(), goodRating(known.rules())).stream()
                .filter(user -> !user.isNew())
                .count()
            >= FEWEST_USERS_BY_TIME;
  }

  private double goodRating(FeedbackRules rules) {
    RatingScale scale = Objects.requireNonNullElse(rules.scale(), RatingScale.FIVE_STARS);
    return Objects.requireNonNullElse(goodRating, scale.good());
  }

  private List<TestUser> testUsers(
      Split split, SplitKind kind, Map<String, History> training, FeedbackRules rules) {
    double good = goodRating(rules);
    List<TestUser> users = TestUser.allOf(split, training, rules, good);
    if (users.stream().allMatch(TestUser::isNew)) {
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
}
