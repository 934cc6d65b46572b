package io.medley.app.client;

import io.medley.app.select.CatalogOptions;
import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Feed;
import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.tables.Printable;
import io.medley.topology.intake.CatalogRules;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code medley apply}. */
@Internal
@Command(
    name = "apply",
    description = {
      "Make a catalogue's feeds and settings match a file, and print the difference.",
      "Nothing changes until all of the file has been checked."
    })
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class ApplyCommand implements Callable<Integer> {
  @Spec CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      description =
          "JSON, as in {\"catalog\": \"shop\", \"settings\": {}, \"feeds\": {\"home\": {\"size\": 12}}}.")
  Path file;

  @Option(
      names = "--catalog",
      paramLabel = "NAME",
      description = "The catalogue, in place of the one that the file names.")
  @Nullable String catalog;

  @Option(
      names = "--dry-run",
      description = "Check the file and print the difference, but change nothing.")
  boolean dryRun;

  @Mixin ConnectionOptions connection;

  private final List<String> difference = new ArrayList<>();

  ApplyCommand() {}

  @Override
  public Integer call() throws IOException {
    Definitions wanted = Definitions.read(file, catalog);
    PrintWriter out = spec.commandLine().getOut();
    try (Client client = Client.connect(connection.settings())) {
      CatalogSettings settings = changedSettings(client, wanted);
      Map<Key, Optional<Feed>> feeds = changedFeeds(client, wanted);
      if (!dryRun) {
        // The settings go first, since the service may yet refuse their embedder.
        if (settings != null) {
          client.catalogs().write(wanted.catalog(), settings);
        }
        try (TopicWriter<Feed> writer = client.feedWriter()) {
          feeds.forEach((key, feed) -> writer.send(key, feed.orElse(null)));
          writer.flush();
        }
      }
      difference.forEach(out::println);
      if (difference.isEmpty()) {
        out.println("nothing to change in " + Printable.of(wanted.catalog()));
      } else if (dryRun) {
        out.println("dry run: nothing was changed");
      } else {
        awaitServiceIfAllowed(client);
      }
    }
    return ExitCode.OK;
  }

  /** A script's next step then finds the change in force. */
  private static void awaitServiceIfAllowed(Client client) {
    try {
      client.awaitService();
    } catch (AuthorizationException hidden) {
      // Writing feeds needs no right to look at the service.
    }
  }

  /** Null if they stay. */
  private @Nullable CatalogSettings changedSettings(Client client, Definitions wanted) {
    CatalogSettings settings = wanted.settings();
    if (settings == null) {
      return null;
    }
    CatalogRules.checked(settings, client.partitions());
    CatalogSettings before = client.catalogs().settingsOf(wanted.catalog());
    return noteChanges(
            wanted.catalog(), ShellLine.changes(before, settings, CatalogOptions::flagOf))
        ? settings
        : null;
  }

  /** An empty value deletes its feed. */
  private Map<Key, Optional<Feed>> changedFeeds(Client client, Definitions wanted) {
    Map<Key, Optional<Feed>> changed = new LinkedHashMap<>();
    if (wanted.feeds() == null) {
      return changed;
    }
    TopicReader.Accepted<Feed> stored;
    try (TopicReader<Feed> reader = client.feedReader()) {
      stored = reader.accepted(key -> key.startsWith(wanted.catalog() + "/"), FeedCommand::checked);
    }
    // The definition before a refused one stands, even if Kafka has compacted it away.
    Set<String> unwanted = new TreeSet<>(stored.refusals().keySet());
    unwanted.removeIf(key -> !key.matches("[^/]+/[^/]+") || key.length() > Key.MAX_LENGTH);
    unwanted.addAll(stored.values().keySet());
    wanted
        .feeds()
        .forEach(
            (name, feed) -> {
              Key key = new Key(wanted.catalog(), name);
              unwanted.remove(key.toString());
              if (differs(key, stored.values().get(key.toString()), feed)) {
                check(client, key, feed);
                changed.put(key, Optional.of(feed));
              }
            });
    for (String key : unwanted) {
      difference.add("- " + Printable.of(key));
      changed.put(Key.parse(key), Optional.empty());
    }
    return changed;
  }

  private boolean differs(Key key, @Nullable Feed before, Feed feed) {
    if (before == null) {
      difference.add("+ " + ShellLine.ofFeed(key.toString(), feed));
      return true;
    }
    return noteChanges(key.toString(), ShellLine.changes(before, feed));
  }

  /** Returns whether there are any. */
  private boolean noteChanges(String name, List<String> changes) {
    if (!changes.isEmpty()) {
      difference.add("~ " + Printable.of(name));
      changes.forEach(change -> difference.add("    " + change));
    }
    return !changes.isEmpty();
  }

  private void check(Client client, Key key, Feed feed) {
    try {
      for (String warning : FeedCheck.warnings(client, key, feed)) {
        spec.commandLine().getErr().println(Printable.of("warning: " + key + ": " + warning));
      }
    } catch (IllegalArgumentException mistake) {
      throw new IllegalArgumentException(
          "%s: feeds.%s: %s".formatted(file, key.name(), mistake.getMessage()), mistake);
    }
  }
}
