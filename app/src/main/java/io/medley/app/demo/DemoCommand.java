package io.medley.app.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.app.client.Client;
import io.medley.app.client.LoadSettings;
import io.medley.app.client.Loader;
import io.medley.app.client.ShellLine;
import io.medley.app.client.TopicReader;
import io.medley.app.client.TopicWriter;
import io.medley.app.demo.DemoFeeds.NamedFeed;
import io.medley.app.process.StopSignal;
import io.medley.app.select.CatalogOptions;
import io.medley.app.service.Service;
import io.medley.app.service.ServiceOptions;
import io.medley.schemas.Durations;
import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.Impression;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import io.medley.server.settings.Settings;
import io.medley.tables.FeaturePlan;
import io.medley.tables.FileOptions;
import io.medley.tables.ItemSource;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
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
  private static final int FIRST_IMAGES = 300;
  private static final int MANY_IMAGES = 2_000;
  private static final Duration LEARNING_PATIENCE = Duration.ofMinutes(2);

  @Spec CommandSpec spec;

  @Option(
      names = "--data",
      paramLabel = "PATH",
      description =
          "Your own items and ratings, as for 'load' (default: a bundled sample of films).")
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
  @Mixin CatalogOptions catalogOptions;
  @Mixin FileOptions file;

  private final Traffic traffic = new Traffic();
  private final Viewers viewers = new Viewers();
  private final Set<String> feedsSet = new HashSet<>();
  private boolean learned;

  DemoCommand() {}

  @Override
  public Integer call() throws IOException, InterruptedException {
    Duration length = duration == null ? Duration.ofDays(100_000) : Durations.parse(duration);
    Duration step = Durations.parse(pace);
    catalogOptions.feedbackRules();
    PrintWriter err = spec.commandLine().getErr();
    ItemSource source = data == null ? new SampleFilms() : ItemSource.open(data, file);
    try (FeaturePlan features = FeaturePlan.forLoading(source, file, catalogOptions.embed(), err)) {
      Loader loader = new Loader(features.items(), catalog(), err);
      // Many images are slow to check and to load, so a few of them give the first set.
      ItemSource firstImages = features.sampleOfImages(FIRST_IMAGES, MANY_IMAGES).orElse(null);
      if (firstImages == null) {
        check(loader, features);
      }
      err.println("Starting Kafka, a schema registry and Medley. Ctrl-C stops them.");
      try (StopSignal stop = new StopSignal()) {
        Path scratch = Files.createTempDirectory("medley-demo");
        try (Service service = new Service(settings(scratch))) {
          if (service.start(stop)) {
            out().println(service.readyLine());
            out().println("the live page is at " + service.httpUrl());
            try (Client client = Client.connect(service.settings())) {
              new LoadSettings(catalogOptions, features.learnsDespiteText(), err)
                  .write(client, catalog());
              Show show = new Show(out());
              if (firstImages != null) {
                showFirstSet(firstImages, client, show, stop);
                check(loader, features);
              }
              load(loader, client, stop);
              play(client, service, show, stop, length, step);
            }
          }
        } finally {
          Utils.delete(scratch.toFile());
        }
      }
    }
    return ExitCode.OK;
  }

  private void check(Loader loader, FeaturePlan features) {
    BiConsumer<Key, Item> observer = traffic::remember;
    loader.check(observer.andThen(viewers::rememberItem));
    boolean rated = loader.checkRatings(viewers::rememberRating).count() > 0;
    learned = rated && features.items().dimension() == 0 && !features.isLeftToService();
  }

  private void showFirstSet(ItemSource firstImages, Client client, Show show, StopSignal stop) {
    new Loader(firstImages, catalog(), spec.commandLine().getErr())
        .send(client, true, stop::isRequested);
    try (TopicReader<Selection> selections = client.selectionReader()) {
      selections.current(this::isShown).forEach(show::print);
      setFeeds(client, feeds().subList(0, 1));
      out().println("a first set from " + FIRST_IMAGES + " of the images, while the others load");
      if (show.current(key(feeds().get(0)).toString()).isEmpty()) {
        awaitSetOnFeatures(selections, stop).forEach(set -> show.print(set.key(), set.value()));
      }
    }
  }

  private void load(Loader loader, Client client, StopSignal stop) {
    // Learning starts with the first item, so this way it has all of the ratings at once.
    long ratings = loader.sendRatings(client, true, stop::isRequested);
    long items = loader.send(client, true, stop::isRequested);
    out().println("loaded " + Loader.summary(items, ratings) + " into " + catalog());
  }

  private void play(
      Client client, Service service, Show show, StopSignal stop, Duration length, Duration step) {
    List<NamedFeed> feeds = feeds();
    try (TopicWriter<Item> items = client.itemWriter();
        TopicWriter<Feedback> feedback = client.feedbackWriter();
        TopicWriter<Impression> impressions = client.impressionWriter();
        TopicReader<Selection> selections = client.selectionReader()) {
      selections.current(this::isShown).forEach(show::print);
      introduceViewers(feedback);
      setFeeds(client, feeds.subList(0, 1));
      if (learned) {
        spec.commandLine().getErr().println("learning features from the ratings");
      }
      List<TopicReader.Entry<Selection>> first =
          learned ? awaitSetOnFeatures(selections, stop) : List.of();
      setFeeds(client, feeds.subList(1, feeds.size()));
      out()
          .printf(
              "a whole page for one of them is at %s/#catalog=%s&view=page&user=%s%n",
              service.httpUrl(), catalog(), URLEncoder.encode(viewers.first(), UTF_8));
      out()
          .printf(
              "simulated visitors compare two variants of a feed at %s/#catalog=%s&feed=%s%n",
              service.httpUrl(), catalog(), DemoFeeds.PERSONAL);
      Crowd crowd = viewers.crowd();
      first.forEach(change -> show.print(change.key(), change.value()));
      Instant end = Instant.now().plus(length);
      Instant nextChange = Instant.now().plus(step);
      int turn = 0;
      while (Instant.now().isBefore(end) && !stop.isRequested() && !out().checkError()) {
        service.throwIfFailed();
        Predicate<String> followed =
            key -> isShown(key) || crowd.has(key.substring(personalPrefix().length()));
        for (TopicReader.Entry<Selection> change :
            selections.changes(followed, Duration.ofMillis(100))) {
          if (!crowd.takes(change.value())) {
            show.print(change.key(), change.value());
          }
        }
        if (Instant.now().isAfter(nextChange)) {
          if (turn % 2 == 0) {
            viewers
                .next(user -> show.last(personalPrefix() + user))
                .ifPresent(
                    act -> {
                      Key user = new Key(catalog(), act.user());
                      impressions.send(user, act.shown());
                      tell(act.story(), feedback, user, act.feedback());
                    });
            crowd.step(
                (user, shown) -> impressions.send(new Key(catalog(), user), shown),
                (user, reaction) -> feedback.send(new Key(catalog(), user), reaction));
          } else {
            String feed = key(feeds.get(turn / 2 % feeds.size())).toString();
            traffic
                .next(catalog(), show.current(feed))
                .ifPresent(change -> tell(change.story(), items, change.key(), change.item()));
          }
          turn++;
          nextChange = Instant.now().plus(step);
        }
      }
    }
  }

  /** The first set that is chosen on features; those before it would only be the lowest ids. */
  private List<TopicReader.Entry<Selection>> awaitSetOnFeatures(
      TopicReader<Selection> selections, StopSignal stop) {
    Instant end = Instant.now().plus(LEARNING_PATIENCE);
    List<TopicReader.Entry<Selection>> sets = List.of();
    while (sets.isEmpty() && !stop.isRequested() && Instant.now().isBefore(end)) {
      sets =
          selections.changes(this::isShown, Duration.ofMillis(100)).stream()
              .filter(change -> change.value() != null && change.value().getCoverage() > 0)
              .toList();
    }
    return sets;
  }

  private void introduceViewers(TopicWriter<Feedback> feedback) {
    viewers
        .simulateIfNone()
        .forEach((user, past) -> past.forEach(one -> feedback.send(new Key(catalog(), user), one)));
    feedback.flush();
    viewers.introductions(id -> traffic.name(new Key(catalog(), id))).forEach(out()::println);
    out().println("from here on, what they do is simulated");
  }

  private <T extends SpecificRecord> void tell(
      String story, TopicWriter<T> writer, Key key, @Nullable T value) {
    out().println();
    out().println(">>> " + story);
    writer.send(key, value);
    writer.flush();
  }

  private boolean isShown(String key) {
    String prefix = personalPrefix();
    return !key.startsWith(prefix) || viewers.follows(key.substring(prefix.length()));
  }

  private String personalPrefix() {
    return catalog() + "/" + DemoFeeds.PERSONAL + "/";
  }

  private void setFeeds(Client client, List<NamedFeed> feeds) {
    try (TopicWriter<Feed> writer = client.feedWriter()) {
      for (NamedFeed named : feeds) {
        if (feedsSet.add(named.name())) {
          writer.send(key(named), named.feed());
          out().println("feed set " + ShellLine.ofFeed(key(named).toString(), named.feed()));
        }
      }
      writer.flush();
    }
  }

  private List<NamedFeed> feeds() {
    return data == null ? DemoFeeds.forSampleFilms() : DemoFeeds.forAnyItems();
  }

  private Key key(NamedFeed feed) {
    return new Key(catalog(), feed.name());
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
