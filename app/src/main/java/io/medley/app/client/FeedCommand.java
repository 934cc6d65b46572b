package io.medley.app.client;

import io.medley.app.select.FeedOptions;
import io.medley.app.select.SelectionOptions;
import io.medley.schemas.Feed;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.schemas.codec.RecordJson;
import io.medley.tables.Printable;
import io.medley.topology.Conversions;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code medley feed}. */
@Command(name = "feed", description = "Set, list and delete feeds.")
@SuppressWarnings("NullAway.Init")
public final class FeedCommand {
  private static final String KEY = "CATALOG/FEED";

  enum ListFormat {
    TABLE,
    JSON
  }

  @Spec CommandSpec spec;

  FeedCommand() {}

  @Command(
      name = "set",
      description = {
        "Create a feed, or change it; the options that are left out stay as they are.",
        "--without, --require, --exclude, --limit and --at-least add to what the feed has. Any"
            + " other option replaces its earlier value."
      })
  void set(
      @Parameters(paramLabel = KEY, description = "The feed, such as films/home.") String name,
      @Mixin SelectionOptions selection,
      @Mixin FeedOptions live,
      @Option(
              names = "--unset",
              paramLabel = "OPTION[=VALUE]",
              description =
                  "Give an option its default, as in 'personal', or take one label or id from it,"
                      + " as in 'without=Horror'; repeatable.")
          @Nullable List<String> unset,
      @Option(names = "--reset", description = "Start from the defaults.") boolean reset,
      @Mixin ConnectionOptions connection)
      throws IOException {
    Key key = Key.parse(name).requireFeed();
    FeedEdit edit =
        new FeedEdit(
            Objects.requireNonNullElse(unset, List.of()),
            feed -> live.applyTo(selection.applyTo(feed)));
    try (Client client = Client.connect(connection.settings())) {
      Feed stored = stored(client, key, reset);
      Feed feed =
          checked(
              key,
              edit.applyTo(reset || stored == null ? Records.withDefaults(Feed.class) : stored));
      List<String> warnings = FeedCheck.warnings(client, key, feed);
      write(client, key, feed);
      out().println("set " + ShellLine.ofFeed(name, feed));
      if (stored != null) {
        List<String> changes = ShellLine.changes(stored, feed);
        (changes.isEmpty() ? List.of("nothing changed") : changes)
            .forEach(change -> out().println("  " + change));
      }
      warnings.forEach(
          each -> spec.commandLine().getErr().println("warning: " + Printable.of(each)));
    }
  }

  @Command(name = "list", description = "List the feeds and their options.")
  void list(
      @Option(
              names = "--format",
              paramLabel = "FORMAT",
              defaultValue = "table",
              description = "table (the default), or json: a line for each feed.")
          ListFormat format,
      @Mixin ConnectionOptions connection)
      throws IOException {
    TopicReader.Accepted<Feed> feeds;
    try (Client client = Client.connect(connection.settings());
        TopicReader<Feed> reader = client.feedReader()) {
      feeds = reader.accepted(key -> key.contains("/"), FeedCommand::checked);
    }
    PrintWriter err = spec.commandLine().getErr();
    feeds.reportRefusals("definition", err);
    if (feeds.values().isEmpty()) {
      err.println("no feeds yet; make one with 'medley feed set'");
    }
    feeds
        .values()
        .forEach(
            (key, feed) ->
                out()
                    .println(
                        format == ListFormat.JSON ? json(key, feed) : ShellLine.ofFeed(key, feed)));
  }

  @Command(name = "delete", description = "Delete a feed and its selection.")
  void delete(
      @Parameters(paramLabel = KEY, description = "The feed.") String name,
      @Mixin ConnectionOptions connection)
      throws IOException {
    Key key = Key.parse(name).requireFeed();
    try (Client client = Client.connect(connection.settings());
        TopicReader<Feed> reader = client.feedReader()) {
      if (!reader.holds(name)) {
        throw new IllegalArgumentException(
            "there is no feed " + Printable.quoted(name) + "; 'medley feed list' shows them");
      }
      write(client, key, null);
    }
    out().println("deleted " + Printable.of(name));
  }

  /**
   * The definition in force, or null if there is none.
   *
   * @param optional whether null will also do where the definition cannot be known
   */
  private static @Nullable Feed stored(Client client, Key key, boolean optional) {
    String unknown;
    try (TopicReader<Feed> reader = client.feedReader()) {
      TopicReader.Accepted<Feed> read =
          reader.accepted(key.toString()::equals, FeedCommand::checked);
      // Kafka may have compacted away the definition that came before a refused one.
      if (!read.values().isEmpty() || read.refusals().isEmpty()) {
        return read.values().get(key.toString());
      }
      unknown = "its last definition was refused";
    } catch (AuthorizationException e) {
      unknown = "this user may not read the feeds";
    }
    if (optional) {
      return null;
    }
    throw new IllegalArgumentException(
        "the options that %s has cannot be kept, since %s; give them all, with --reset"
            .formatted(Printable.quoted(key.toString()), unknown));
  }

  static Feed checked(Key key, Feed feed) {
    Conversions.options(feed);
    Conversions.requireKey(key, feed);
    return feed;
  }

  private static void write(Client client, Key key, @Nullable Feed feed) {
    try (TopicWriter<Feed> writer = client.feedWriter()) {
      writer.send(key, feed);
      writer.flush();
    }
  }

  private static String json(String key, Feed feed) {
    return KeyedJson.line(key, RecordJson.toTree(feed));
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }
}
