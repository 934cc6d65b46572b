package io.medley.app.select;

import io.medley.schemas.Feed;
import io.medley.schemas.Key;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.Text;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.ObjectiveKind;
import io.medley.solvers.Options;
import io.medley.solvers.RankBy;
import io.medley.solvers.Selector;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Request;
import io.medley.solvers.selection.RuleCheck;
import io.medley.tables.FileOptions;
import io.medley.tables.Printable;
import io.medley.tables.TextFile;
import io.medley.topology.Conversions;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code medley select}: one selection from a file, without Kafka. */
@Command(name = "select", description = "Choose one set from a file, without Kafka.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class SelectCommand implements Callable<Integer> {
  private static final int PREVIOUS_MEGABYTES = 32;

  @Spec CommandSpec spec;

  @Parameters(paramLabel = "PATH", description = FileOptions.PATH_HELP)
  Path path;

  @Option(
      names = "--ratings",
      paramLabel = "FILE",
      description = "Ratings of the items, to learn features from or for --user.")
  @Nullable Path ratings;

  @Option(names = "--user", paramLabel = "ID", description = "Choose this user's personal set.")
  @Nullable String user;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      converter = SelectionFormat.Converter.class,
      description = "table, json or csv (default: ${DEFAULT-VALUE}).")
  SelectionFormat format = SelectionFormat.TABLE;

  @Mixin RequestOptions requestOptions;
  @Mixin SelectionOptions selectionOptions;

  @Option(
      names = "--previous",
      paramLabel = "FILE",
      description = "The last set, as --format json wrote it, for --min-gain and --max-changes.")
  @Nullable Path previous;

  @Option(
      names = "--audience-limit",
      paramLabel = "N",
      description =
          "Above this many items, value is measured on a sample of this size (default:"
              + " ${DEFAULT-VALUE}).")
  int audienceLimit = Catalog.DEFAULT_AUDIENCE_LIMIT;

  @Mixin CatalogOptions catalogOptions;
  @Mixin FileOptions fileOptions;

  private final List<String> warnings = new ArrayList<>();

  /** For picocli. */
  public SelectCommand() {}

  @Override
  public Integer call() {
    Feed feed = selectionOptions.toFeed();
    // A mistyped option should not wait for a large file.
    Options options = Conversions.options(feed);
    FeedbackRules rules = catalogOptions.feedbackRules();
    if (audienceLimit < 1) {
      throw new IllegalArgumentException("--audience-limit must be 1 or more");
    }
    List<String> last = previous == null ? List.of() : idsIn(previous);
    Library library = open(options);
    library.follow(rules);
    Request request = requestOptions.toRequest(library);
    LearnedCatalog catalog = library.readItems(options, warnings::add);
    requestOptions.requireAKnownItem(library);
    RuleCheck.require(library.items().overview(), options);
    warnOfIdleControls(options);
    Selection selection;
    try {
      selection = select(library, catalog, options, request, last);
    } catch (IllegalArgumentException conflict) {
      // The warnings often explain the failure, as when a label is mistyped.
      warnings.forEach(this::warn);
      throw conflict;
    }
    print(selection, library);
    return ExitCode.OK;
  }

  private Library open(Options options) {
    Library library =
        new Library(
            path,
            ratings,
            fileOptions,
            catalogOptions.embed(),
            audienceLimit,
            spec.commandLine().getErr());
    if (!library.hasRatings() && user != null) {
      throw new IllegalArgumentException("--user needs ratings; give them with --ratings");
    }
    if (!library.hasRatings() && isTrending()) {
      throw new IllegalArgumentException("--half-life needs ratings; give them with --ratings");
    }
    // Only likeness to an item needs vectors under this objective.
    boolean byLabels =
        options.objective() == ObjectiveKind.LABEL_COVERAGE && requestOptions.like.isEmpty();
    if (!library.hasRatings()
        && !library.hasFeatures()
        && !byLabels
        && requestOptions.query == null) {
      throw new IllegalArgumentException(
          "the items in "
              + path
              + " have no features, which select needs to tell how alike they are; name their columns"
              + " with --feature-columns, give a .npy file with --vectors, embed a --text-column or"
              + " the titles with --embed, learn them from --ratings, or go by labels alone"
              + " with --objective label-coverage");
    }
    return library;
  }

  /** Learns features if the items need them, and returns the history of the user, if any. */
  private @Nullable History learn(Library library, RankBy rankBy) {
    if (!library.hasRatings()) {
      return null;
    }
    boolean hasSubject = !requestOptions.like.isEmpty() || requestOptions.query != null;
    if (user == null
        && !hasSubject
        && library.hasFeatures()
        && !isTrending()
        && rankBy == RankBy.AUTO) {
      if (ratings != null) {
        warnings.add(
            "--ratings does nothing without --user, --like, --query or --half-life, as the items have features");
      }
      return null;
    }
    Map<String, History> histories = library.readHistories(History.DEFAULT_LIMIT);
    library.learnFrom(histories);
    if (user != null && !histories.containsKey(user)) {
      warnings.add("--user " + Text.quoted(user) + " has no ratings, so this is the shared set");
    }
    return histories.get(user);
  }

  private boolean isTrending() {
    return catalogOptions.feedbackRules().halfLife() != null;
  }

  private void warnOfIdleControls(Options options) {
    boolean steadied = options.isStable();
    if (steadied && previous == null) {
      warnings.add("--min-gain and --max-changes do nothing without --previous");
    } else if (!steadied && previous != null) {
      warnings.add("--previous does nothing without --min-gain or --max-changes");
    }
  }

  private Selection select(
      Library library,
      LearnedCatalog catalog,
      Options options,
      Request request,
      List<String> last) {
    History history = learn(library, options.rankBy());
    catalog.removeExpired(Instant.now());
    long start = System.nanoTime();
    Solution solution =
        history == null && request.isShared()
            ? Selector.of(catalog.snapshot()).options(options).previous(last).select()
            : catalog
                .recommender(options)
                .recommend(history == null ? request : request.user(history), last);
    Path name = path.toAbsolutePath().normalize().getFileName();
    Selection selection =
        Conversions.selection(
            new Key(name == null ? "root" : name.toString(), "select"),
            options,
            solution,
            library::shown);
    Conversions.fromCandidatesOf(selection, library.items().size());
    selection.setUser(history == null ? null : user);
    selection.setSolveMillis((System.nanoTime() - start) / 1e6);
    selection.setTrigger("select");
    warnings.addAll(solution.warnings());
    if (!solution.settled()) {
      warnings.add("--max-changes held the set back; selecting again from this one may improve it");
    }
    selection.setWarnings(warnings);
    return selection;
  }

  private void print(Selection selection, Library library) {
    spec.commandLine().getOut().print(format.render(selection, library::nameOf));
    spec.commandLine().getOut().flush();
    // JSON and CSV are read by programs, so also show the warnings on the terminal.
    if (format != SelectionFormat.TABLE) {
      if (selection.getShortfall() != null) {
        warn(selection.getShortfall());
      }
      selection.getWarnings().forEach(this::warn);
    }
  }

  private void warn(String warning) {
    spec.commandLine().getErr().println("warning: " + Printable.of(warning));
  }

  private static List<String> idsIn(Path file) {
    String json = TextFile.read(file, PREVIOUS_MEGABYTES);
    try {
      return RecordJson.read(json, Selection.class).getItems().stream()
          .map(SelectedItem::getId)
          .toList();
    } catch (IllegalArgumentException e) {
      String why = json.isBlank() ? "it is empty" : e.getMessage();
      throw new IllegalArgumentException(
          "--previous " + file + " is not a selection as --format json writes it: " + why, e);
    }
  }
}
