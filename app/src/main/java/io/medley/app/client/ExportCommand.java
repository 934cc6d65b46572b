package io.medley.app.client;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.tables.Printable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code medley export}. */
@Internal
@Command(
    name = "export",
    description =
        "Write a catalogue to a folder that 'load' reads back, or every user's set of a feed to a file.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ExportCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "CATALOG[/FEED]", description = "The catalogue, or the feed.")
  String name;

  @Option(
      names = "--to",
      required = true,
      paramLabel = "PATH",
      description =
          "A new folder for a catalogue. For a feed, a file: CSV if it ends in .csv, or else JSON lines.")
  Path to;

  @Mixin ConnectionOptions connection;

  ExportCommand() {}

  @Override
  public Integer call() throws IOException {
    String written;
    if (name.contains("/")) {
      SetExport sets = new SetExport(Key.parse(name).requireFeed(), to);
      try (Client client = Client.connect(connection.settings())) {
        long count = sets.write(client, spec.commandLine().getErr());
        written = String.format(Locale.ROOT, "%,d set%s", count, count == 1 ? "" : "s");
      }
    } else {
      CatalogExport catalog = new CatalogExport(Key.requireCatalog(name), to);
      try (Client client = Client.connect(connection.settings())) {
        if (!client.awaitService()) {
          spec.commandLine()
              .getErr()
              .println("warning: no service is running, so input that it has not read is left out");
        }
        written = catalog.write(client);
      }
    }
    spec.commandLine()
        .getOut()
        .println(Printable.of("exported " + written + " of " + name + " to " + to));
    return ExitCode.OK;
  }
}
