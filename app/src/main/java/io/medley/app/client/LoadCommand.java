package io.medley.app.client;

import io.medley.app.files.FileOptions;
import io.medley.app.files.ItemSource;
import io.medley.app.files.Printable;
import io.medley.app.files.Tally;
import io.medley.app.settings.ConnectionOptions;
import io.medley.app.settings.Settings;
import java.io.IOException;
import java.io.PrintWriter;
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

/** {@code medley load}. */
@Command(
    name = "load",
    description = {
      "Add the items of a file to a catalogue, replacing those with the same ids.",
      "Nothing is sent until the whole file has been checked."
    })
@SuppressWarnings("NullAway.Init")
public final class LoadCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "PATH",
      description = "A table, a folder or zip of images, or a MovieLens folder.")
  Path path;

  @Option(names = "--catalog", required = true, paramLabel = "NAME", description = "The catalogue.")
  String catalog;

  @Option(
      names = "--no-wait",
      description = "Return once Kafka has the items, without hearing what the service refuses.")
  boolean noWait;

  @Mixin FileOptions file;
  @Mixin ConnectionOptions connection;

  LoadCommand() {}

  @Override
  public Integer call() throws IOException {
    if (catalog.isEmpty() || catalog.contains("/")) {
      throw new IllegalArgumentException(
          "--catalog must be a name without a slash, not " + Printable.quoted(catalog));
    }
    PrintWriter err = spec.commandLine().getErr();
    Settings settings = connection.settings();
    ItemSource source = ItemSource.open(path, file);
    err.println(source.description());
    Loader loader = new Loader(source, catalog, err);
    Tally tally = loader.check((key, item) -> {});
    try (Client client = Client.connect(settings)) {
      long sent = loader.send(client, !noWait, () -> false);
      String items = String.format(Locale.ROOT, "%,d %s", sent, sent == 1 ? "item" : "items");
      String skipped = tally.skipped() == 0 ? "" : "; skipped " + tally.skipped();
      spec.commandLine()
          .getOut()
          .println("loaded " + items + " into " + Printable.of(catalog) + skipped);
    }
    return ExitCode.OK;
  }
}
