package io.medley.app.client;

import io.medley.app.files.Printable;
import io.medley.app.select.FeedOptions;
import io.medley.app.select.SelectionOptions;
import io.medley.app.settings.ConnectionOptions;
import io.medley.schemas.Feed;
import io.medley.schemas.Key;
import io.medley.schemas.RecordJson;
import io.medley.topology.Conversions;
import java.io.IOException;
import java.io.PrintWriter;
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
      description = "Create a feed, or replace it; an option that is left out takes its default.")
  void set(
      @Parameters(paramLabel = KEY, description = "The feed, such as films/home.") String name,
      @Mixin SelectionOptions selection,
      @Mixin FeedOptions live,
      @Mixin ConnectionOptions connection)
      throws IOException {
    Key key = Key.parse(name).requireFeed();
    Feed feed = checked(key, live.applyTo(selection.toFeed()));
    try (Client client = Client.connect(connection.settings())) {
      write(client, key, feed);
    }
    out().println("set " + FeedText.line(name, feed));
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
                        format == ListFormat.JSON ? json(key, feed) : FeedText.line(key, feed)));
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

  private static Feed checked(Key key, Feed feed) {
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
