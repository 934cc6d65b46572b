package io.medley.app.evaluate;

import io.medley.app.files.FileOptions;
import io.medley.app.select.Library;
import io.medley.app.select.SelectionOptions;
import io.medley.schemas.Feed;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.topology.Conversions;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.concurrent.Callable;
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
      "The newest fifth of each user's ratings is held out, and the service's own learner and"
          + " solver work from the rest."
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
      description = "A held-out rating of this or more is a hit (default: ${DEFAULT-VALUE}).")
  double goodRating = 4;

  @Option(
      names = "--validation",
      description =
          "Leave the held-out ratings unseen, and split the rest again. Choose settings with this.")
  boolean validation;

  @Mixin SelectionOptions selectionOptions;
  @Mixin FileOptions fileOptions;

  /** For picocli. */
  public EvaluateCommand() {}

  @Override
  public Integer call() throws IOException {
    Feed feed = selectionOptions.toFeed();
    Conversions.options(feed);
    Path folder = plot.toAbsolutePath().resolveSibling("");
    if (!noPlot && (!Files.isDirectory(folder) || Files.isDirectory(plot))) {
      throw new IllegalArgumentException("--plot " + plot + " is not a file in an existing folder");
    }
    PrintWriter err = spec.commandLine().getErr();
    Library library = new Library(path, ratings, fileOptions, Catalog.DEFAULT_AUDIENCE_LIMIT, err);
    if (!library.hasRatings()) {
      throw new IllegalArgumentException(
          path + " holds items but no ratings; give those with --ratings");
    }
    LearnedCatalog catalog = library.readItems(feed, library::warn);
    catalog.removeExpired(Instant.now());
    Split split = split(library);
    library.learnFrom(split.training());
    Evaluation evaluation = Evaluation.of(catalog, split, Conversions.options(feed), !noPlot);
    spec.commandLine()
        .getOut()
        .print(format == Format.JSON ? evaluation.json() : evaluation.table());
    spec.commandLine().getOut().flush();
    if (!noPlot) {
      Files.writeString(plot, evaluation.chart().svg());
      err.println("the plot is in " + plot);
    }
    return ExitCode.OK;
  }

  private Split split(Library library) {
    Split split = Split.of(library.readHistories(Integer.MAX_VALUE), goodRating);
    if (validation) {
      split = Split.of(split.training(), goodRating);
    }
    if (split.relevant().isEmpty()) {
      throw new IllegalArgumentException(
          "nothing to measure: no user with five or more ratings has one of "
              + goodRating
              + " or more among the newest fifth; for another scale, see --good-rating");
    }
    return split;
  }
}
