package io.medley.app.client;

import io.medley.app.select.CatalogOptions;
import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.Internal;
import io.medley.topology.intake.CatalogRules;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code medley catalog}. */
@Internal
@Command(
    name = "catalog",
    description = "Set and list catalogues' settings, or drop a catalogue.",
    subcommands = DropCommand.class)
@SuppressWarnings("NullAway.Init") // picocli sets the field.
public final class CatalogCommand {
  @Spec CommandSpec spec;

  CatalogCommand() {}

  @Command(
      name = "set",
      description = "Change a catalogue's settings; those that are left out stay as they are.")
  void set(
      @Parameters(paramLabel = "CATALOG", description = "The catalogue, such as films.")
          String name,
      @Mixin CatalogOptions options,
      @Option(
              names = "--shards",
              paramLabel = "N",
              description =
                  "Spread the catalogue over N partitions, and so over up to N instances (default: 1). It can be changed while the catalogue is in use.")
          @Nullable Integer shards,
      @Option(
              names = "--forget-after",
              paramLabel = "DURATION",
              description =
                  "Erase a user who has been idle for this long, such as 180d (default: never).")
          @Nullable String forgetAfter,
      @Option(names = "--reset", description = "Start from the defaults.") boolean reset,
      @Mixin ConnectionOptions connection)
      throws IOException {
    Key.requireCatalog(name);
    CatalogSettings settings =
        CatalogRules.checked(options.applyTo(Records.withDefaults(CatalogSettings.class)));
    try (Client client = Client.connect(connection.settings())) {
      CatalogTopic topic = client.catalogs();
      if (!reset) {
        settings = options.applyTo(topic.settingsOf(name));
      }
      if (forgetAfter != null) {
        settings.setForgetAfter(forgetAfter);
        CatalogRules.checked(settings);
      }
      if (shards != null) {
        settings.setShards(shards == 1 ? null : shards);
        CatalogRules.checked(settings, client.partitions());
      }
      topic.write(name, settings);
    }
    spec.commandLine().getOut().println("set " + line(name, settings));
  }

  @Command(name = "list", description = "List the catalogues that have settings.")
  void list(
      @Option(
              names = "--format",
              paramLabel = "FORMAT",
              defaultValue = "table",
              description = "table (the default), or json: a line for each catalogue.")
          FeedCommand.ListFormat format,
      @Mixin ConnectionOptions connection)
      throws IOException {
    TopicReader.Accepted<CatalogSettings> all;
    try (Client client = Client.connect(connection.settings())) {
      all = client.catalogs().readAll();
    }
    PrintWriter err = spec.commandLine().getErr();
    all.reportRefusals("settings record", err);
    if (all.values().isEmpty()) {
      err.println("every catalogue has the default settings; 'medley catalog set' changes them");
    }
    for (Map.Entry<String, CatalogSettings> catalog : all.values().entrySet()) {
      spec.commandLine()
          .getOut()
          .println(
              format == FeedCommand.ListFormat.JSON
                  ? KeyedJson.line(catalog.getKey(), RecordJson.toTree(catalog.getValue()))
                  : line(catalog.getKey(), catalog.getValue()));
    }
  }

  /** The options of {@code catalog set} that would make these settings. */
  private static String line(String name, CatalogSettings settings) {
    return ShellLine.of(name, settings, CatalogOptions::flagOf, Set.of());
  }
}
