package io.medley.app.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.server.cluster.CatalogDrop;
import io.medley.solvers.Internal;
import io.medley.tables.Printable;
import io.medley.tables.Progress;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.ScratchStore;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code medley catalog delete}. */
@Internal
@Command(
    name = "delete",
    description =
        "Drop a catalogue with its items, users, feeds, settings and sets. It asks first.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class DropCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(paramLabel = "CATALOG", description = "The catalogue.")
  String catalog;

  @Option(
      names = {"-y", "--yes"},
      description = "Do not ask.")
  boolean confirmed;

  @Mixin ConnectionOptions connection;

  DropCommand() {}

  @Override
  public Integer call() throws IOException {
    Key.requireCatalog(catalog);
    try (Client client = Client.connect(connection.settings());
        CatalogDrop drop = client.drop(catalog, () -> awaitService(client))) {
      awaitService(client);
      long keys;
      try (Progress progress = Progress.bar("finding items")) {
        keys = drop.findKeys(progress);
      }
      if (keys == 0 && !isStored(client)) {
        throw new IllegalArgumentException("there is no catalogue " + Printable.quoted(catalog));
      }
      if (!confirmed
          && !ask(drop.count(client.topics().items()), drop.count(client.topics().feeds()))) {
        throw new IllegalArgumentException("nothing was dropped; answer yes, or give --yes");
      }
      try (Progress progress = Progress.bar("dropping")) {
        drop.carryOut(progress);
      }
      // Compaction then takes the order to drop off the topic.
      client.catalogs().write(catalog, Records.withDefaults(CatalogSettings.class));
      awaitService(client);
    }
    spec.commandLine().getOut().println("dropped " + Printable.of(catalog));
    return ExitCode.OK;
  }

  /** Feedback is in no compacted topic, so only the stores know of a catalogue that has no more. */
  private boolean isStored(Client client) throws IOException {
    try (ScratchStore scratch = ScratchStore.temporary()) {
      return new CatalogReader(client, catalog, new PrefixedStore(scratch, ""))
          .items()
          .holdsAnything();
    }
  }

  private boolean ask(long items, long feeds) throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    err.printf(
        Locale.ROOT,
        "Drop %s for good, with %,d items, %,d feeds and all its users? [y/N] ",
        Printable.quoted(catalog),
        items,
        feeds);
    err.flush();
    String answer = new BufferedReader(new InputStreamReader(System.in, UTF_8)).readLine();
    return answer != null && answer.strip().matches("(?i)y|yes");
  }

  private static void awaitService(Client client) throws IOException {
    if (!client.awaitService()) {
      throw new IOException(
          "a drop needs the service, and none is running; start it, and run this again");
    }
  }
}
