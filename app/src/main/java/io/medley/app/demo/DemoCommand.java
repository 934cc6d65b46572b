package io.medley.app.demo;

import io.medley.app.client.Client;
import io.medley.app.client.FeedText;
import io.medley.app.client.Loader;
import io.medley.app.client.TopicReader;
import io.medley.app.client.TopicWriter;
import io.medley.app.files.FileOptions;
import io.medley.app.files.ItemSource;
import io.medley.app.process.StopSignal;
import io.medley.app.service.Service;
import io.medley.app.service.ServiceOptions;
import io.medley.app.settings.Settings;
import io.medley.schemas.Durations;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code medley demo}. */
@Command(
    name = "demo",
    description = {
      "Run everything on a changing catalogue, and print each new set.",
      "It uses a temporary folder and free ports unless told otherwise."
    })
@SuppressWarnings("NullAway.Init")
public final class DemoCommand implements Callable<Integer> {
  private record NamedFeed(Key key, Feed feed) {}

  @Spec CommandSpec spec;

  @Option(
      names = "--data",
      paramLabel = "PATH",
      description = "Your own items, as for 'load' (default: a bundled sample of films).")
  @Nullable Path data;

  @Option(
      names = "--duration",
      paramLabel = "DURATION",
      description = "Stop this long after loading, such as 30s (default: at Ctrl-C).")
  @Nullable String duration;

  @Option(
      names = "--pace",
      paramLabel = "DURATION",
      description = "The time between changes (default: ${DEFAULT-VALUE}).")
  String pace = "4s";

  @Mixin ServiceOptions where;
  @Mixin FileOptions file;

  private final Traffic traffic = new Traffic();

  DemoCommand() {}

  @Override
  public Integer call() throws IOException, InterruptedException {
    Duration length = duration == null ? Duration.ofDays(100_000) : Durations.parse(duration);
    Duration step = Durations.parse(pace);
    PrintWriter err = spec.commandLine().getErr();
    ItemSource source = data == null ? new SampleFilms() : ItemSource.open(data, file);
    err.println(source.description());
    Loader loader = new Loader(source, catalog(), err);
    loader.check(traffic::remember);
    err.println("Starting Kafka, a schema registry and Medley. Ctrl-C stops them.");
    try (StopSignal stop = new StopSignal()) {
      Path scratch = Files.createTempDirectory("medley-demo");
      try (Service service = new Service(settings(scratch))) {
        if (service.start(stop)) {
          out().println(service.readyLine());
          try (Client client = Client.connect(service.settings())) {
            long loaded = loader.send(client, true, stop::isRequested);
            out().printf(Locale.ROOT, "loaded %,d items into %s%n", loaded, catalog());
            play(client, service, stop, length, step);
          }
        }
      } finally {
        Utils.delete(scratch.toFile());
      }
    }
    return ExitCode.OK;
  }

  private void play(
      Client client, Service service, StopSignal stop, Duration length, Duration step) {
    Show show = new Show(out());
    List<NamedFeed> feeds = feeds();
    try (TopicWriter<Item> items = client.itemWriter();
        TopicReader<Selection> selections = client.selectionReader()) {
      selections.current(key -> true).forEach(show::print);
      setFeeds(client, feeds);
      Instant end = Instant.now().plus(length);
      Instant nextChange = Instant.now().plus(step);
      int turn = 0;
      while (Instant.now().isBefore(end) && !stop.isRequested() && !out().checkError()) {
        service.throwIfFailed();
        selections
            .changes(key -> true, Duration.ofMillis(100))
            .forEach(change -> show.print(change.key(), change.value()));
        if (Instant.now().isAfter(nextChange)) {
          String feed = feeds.get(turn++ % feeds.size()).key().toString();
          traffic.next(catalog(), show.current(feed)).ifPresent(change -> apply(change, items));
          nextChange = Instant.now().plus(step);
        }
      }
    }
  }

  private void apply(Traffic.Change change, TopicWriter<Item> items) {
    out().println();
    out().println(">>> " + change.story());
    items.send(change.key(), change.item());
    items.flush();
  }

  private void setFeeds(Client client, List<NamedFeed> feeds) {
    try (TopicWriter<Feed> writer = client.feedWriter()) {
      for (NamedFeed named : feeds) {
        writer.send(named.key(), named.feed());
        out().println("feed set " + FeedText.line(named.key().toString(), named.feed()));
      }
      writer.flush();
    }
  }

  private List<NamedFeed> feeds() {
    if (data != null) {
      return List.of(
          feed("front-page", Feed.newBuilder().setLimits(Map.of("*", 3))),
          feed("explore", Feed.newBuilder().setSize(5).setDiversity(0.9)));
    }
    return List.of(
        feed("front-page", Feed.newBuilder().setSize(8).setLimits(Map.of("*", 2))),
        feed(
            "family-night",
            Feed.newBuilder()
                .setSize(5)
                .setOnly(List.of("Family"))
                .setLimits(Map.of("Animation", 2))));
  }

  private NamedFeed feed(String name, Feed.Builder options) {
    return new NamedFeed(new Key(catalog(), name), options.build());
  }

  private String catalog() {
    return data == null ? "films" : "demo";
  }

  // Not from the environment, which may point at a real cluster.
  private Settings settings(Path scratch) {
    return where.applyTo(
        Settings.defaults()
            .with(Settings.DATA_DIR, scratch)
            .with(Settings.KAFKA_PORT, 0)
            .with(Settings.REGISTRY_PORT, 0)
            .with(Settings.HTTP_PORT, 0));
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }
}
