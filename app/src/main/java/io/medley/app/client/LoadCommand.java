package io.medley.app.client;

import io.medley.app.select.CatalogOptions;
import io.medley.schemas.CatalogSettings;
import io.medley.server.settings.Settings;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.tables.FeaturePlan;
import io.medley.tables.FileOptions;
import io.medley.tables.ImpressionFile;
import io.medley.tables.ItemSource;
import io.medley.tables.Printable;
import io.medley.tables.ReadCounts;
import io.medley.topology.intake.CatalogRules;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code medley load}. */
@Command(
    name = "load",
    description = {
      "Add the items and ratings of a file to a catalogue, replacing items with the same ids.",
      "Nothing is sent until the whole file has been checked. An export also brings its feeds and settings."
    })
@SuppressWarnings("NullAway.Init")
public final class LoadCommand implements Callable<Integer> {
  private static final Set<String> FOR_AN_EXPORT =
      Set.of(
          "--catalog",
          "--no-wait",
          "--replace",
          "--allow-deletions",
          "--dry-run",
          "--config",
          "--bootstrap-servers",
          "--schema-registry-url",
          "--verbose");

  @Spec CommandSpec spec;

  @Parameters(paramLabel = "PATH", description = FileOptions.PATH_HELP)
  Path path;

  @Option(
      names = "--ratings",
      paramLabel = "FILE",
      description = "A table of feedback on PATH's items.")
  @Nullable Path ratings;

  @Option(
      names = "--impressions",
      paramLabel = "FILE",
      description = "A table of the lists that users were shown, with their clicks.")
  @Nullable Path impressions;

  @Option(names = "--catalog", required = true, paramLabel = "NAME", description = "The catalogue.")
  String catalog;

  @Option(
      names = "--no-wait",
      description = "Return once Kafka has the items, without hearing what the service refuses.")
  boolean noWait;

  @Option(names = "--ratings-only", description = "Send the ratings, and none of the items.")
  boolean ratingsOnly;

  @Option(
      names = "--allow-loss",
      description = "Load even if the file lacks a column that the items it replaces have.")
  boolean allowLoss;

  @Option(
      names = "--replace",
      description =
          "Make the catalogue's items equal to the file's: write those that differ, and delete the rest.")
  boolean replace;

  @Option(
      names = "--allow-deletions",
      description = "Let --replace delete over a fifth of the items.")
  boolean allowDeletions;

  @Option(names = "--dry-run", description = "With --replace, print the counts and write nothing.")
  boolean dryRun;

  @Mixin CatalogOptions catalogOptions;
  @Mixin FileOptions file;
  @Mixin ConnectionOptions connection;

  LoadCommand() {}

  @Override
  public Integer call() throws IOException {
    if (catalog.isEmpty() || catalog.contains("/")) {
      throw new IllegalArgumentException(
          "--catalog must be a name without a slash, not " + Printable.quoted(catalog));
    }
    // A mistyped option should not wait for a large file.
    catalogOptions.feedbackRules();
    if (!replace && (dryRun || allowDeletions)) {
      throw new IllegalArgumentException(
          (dryRun ? "--dry-run" : "--allow-deletions") + " goes with --replace");
    }
    Settings settings = connection.settings();
    // A replacement begins before the file is opened, to know what is written after that.
    try (Client early = replace ? Client.connect(settings) : null;
        Replacement replacement = early == null ? null : new Replacement(early, catalog)) {
      if (ExportFolder.isAt(path)) {
        restore(new ExportFolder(path), settings, replacement);
        return ExitCode.OK;
      }
      ItemSource source = ItemSource.open(path, ratings, file);
      try (FeaturePlan features =
          FeaturePlan.forLoading(
              source, file, catalogOptions.embed(), spec.commandLine().getErr())) {
        load(source, features, settings, replacement);
      }
    }
    return ExitCode.OK;
  }

  private void load(
      ItemSource source, FeaturePlan features, Settings settings, @Nullable Replacement replacement)
      throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    if (ratingsOnly && source.feedback().isEmpty()) {
      throw new IllegalArgumentException("--ratings-only, but " + path + " holds no ratings");
    }
    Loader loader = new Loader(source, catalog, err);
    FieldLoss loss = new FieldLoss(flag -> spec.findOption(flag).stringValues());
    ReadCounts tally = loader.check((key, item) -> loss.seeInFile(item));
    ReadCounts rated = loader.checkRatings((user, feedback) -> {});
    List<ImpressionFile.Shown> lists =
        impressions == null ? List.of() : loader.checkImpressions(impressions, file);
    try (Client client = Client.connect(settings)) {
      boolean alone = loader.isRatingsAlone();
      boolean keepItems = ratingsOnly || (alone && loader.findsDescribedItems(client));
      if (keepItems && replacement != null) {
        throw new IllegalArgumentException(
            "--replace needs a table of items, and this load has only ratings to send");
      }
      // An image's label is the folder in its id, and so cannot be lost.
      boolean guarded = !keepItems && !alone && !features.isOfImages() && !allowLoss;
      if (replacement == null && guarded) {
        loss.refuse(source, new StoredItems(client, catalog));
      } else if (replacement != null
          && !compare(replacement, features.items(), guarded ? loss : null)) {
        return;
      }
      LoadSettings changes =
          new LoadSettings(catalogOptions, features.learnsDespiteText() && !ratingsOnly, err);
      CatalogSettings before = catalogOptions.any() ? client.catalogs().settingsOf(catalog) : null;
      boolean changed = writeUnlessTooEarly(changes, client, features);
      if (source.feedback().isPresent()) {
        loader.describeFeedback(feedbackRules(client));
      }
      long sent = keepItems ? 0 : sendItems(loader, features.items(), replacement, client, before);
      if (!changed) {
        changes.write(client, catalog);
      }
      long events = loader.sendRatings(client, !noWait, () -> false);
      if (!lists.isEmpty()) {
        loader.sendImpressions(lists, client, !noWait);
      }
      report(replacement, sent, events, rated.skipped() + (alone ? 0 : tally.skipped()));
    }
  }

  private void restore(ExportFolder export, Settings settings, @Nullable Replacement replacement)
      throws IOException {
    for (OptionSpec given : spec.commandLine().getParseResult().matchedOptions()) {
      if (!FOR_AN_EXPORT.contains(given.longestName())) {
        throw new IllegalArgumentException(
            given.longestName() + " does not go with an export, which is loaded as it is");
      }
    }
    PrintWriter err = spec.commandLine().getErr();
    err.println(export.description());
    Restore others = new Restore(export, export.definitions(catalog));
    Loader loader = new Loader(export, catalog, err);
    if (export.hasItems()) {
      loader.check((key, item) -> {});
    }
    loader.checkRatings((user, feedback) -> {});
    if (replacement != null && !compare(replacement, export, null)) {
      return;
    }
    try (Client client = Client.connect(settings)) {
      others.begin(client, err);
      long items = sendItems(loader, export, replacement, client, null);
      others.sendImpressions(client);
      long events = loader.sendRatings(client, !noWait, () -> false);
      others.finish(client);
      if (!noWait) {
        client.awaitService();
      }
      report(replacement, items, events, 0);
    }
  }

  /** Returns whether to go on and write. */
  private boolean compare(Replacement replacement, ItemSource dump, @Nullable FieldLoss loss)
      throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    replacement.compare(dump, loss, err);
    if (loss != null) {
      loss.refuse();
    }
    String doubt = allowDeletions ? null : replacement.doubt().orElse(null);
    if (dryRun) {
      spec.commandLine()
          .getOut()
          .println("dry run on " + Printable.of(catalog) + ": " + replacement.describe());
      if (doubt != null) {
        err.println("warning: " + doubt);
      }
    } else if (doubt != null) {
      throw new IllegalArgumentException("nothing is loaded: " + doubt);
    }
    return !dryRun;
  }

  private void report(@Nullable Replacement replacement, long items, long events, long skipped) {
    String name = Printable.of(catalog);
    String done =
        replacement == null
            ? "loaded " + Loader.summary(items, events) + " into " + name
            : "replaced the items of "
                + name
                + ": "
                + replacement.describe()
                + (events == 0 ? "" : "; loaded " + Loader.summary(0, events));
    spec.commandLine().getOut().println(done + (skipped == 0 ? "" : "; skipped " + skipped));
  }

  /** If the catalogue takes no item, it gets these settings back, unless they are null. */
  private long sendItems(
      Loader loader,
      ItemSource items,
      @Nullable Replacement replacement,
      Client client,
      @Nullable CatalogSettings before) {
    try {
      if (replacement == null) {
        return loader.send(items, client, !noWait, () -> false);
      }
      long sent = loader.send(replacement.differing(items), client, !noWait, () -> false);
      replacement.deleteOthers();
      if (!noWait) {
        client.awaitService();
      }
      return sent;
    } catch (IllegalArgumentException refused) {
      if (before != null && !loader.isPastTheFirstItem()) {
        client.catalogs().write(catalog, before);
      }
      throw refused;
    }
  }

  /** False if the embedder was refused, but these items bring the text that it needs. */
  private boolean writeUnlessTooEarly(LoadSettings changes, Client client, FeaturePlan features) {
    try {
      changes.write(client, catalog);
      return true;
    } catch (CatalogTopic.Refused refused) {
      if (features.isLeftToService() && !ratingsOnly) {
        return false;
      }
      throw refused;
    }
  }

  private FeedbackRules feedbackRules(Client client) {
    try {
      return CatalogRules.feedbackRules(client.catalogs().settingsOf(catalog));
    } catch (AuthorizationException e) {
      // Loading needs no right to read the settings.
      spec.commandLine()
          .getErr()
          .println(
              "this user may not read the catalogue's settings, which may change these weights:");
      return FeedbackRules.DEFAULT;
    }
  }
}
