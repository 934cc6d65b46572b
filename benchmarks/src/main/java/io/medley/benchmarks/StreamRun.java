package io.medley.benchmarks;

import io.medley.app.client.Client;
import io.medley.app.client.TopicReader;
import io.medley.app.client.TopicWriter;
import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.schemas.Topics;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.cluster.Cluster;
import io.medley.server.settings.Settings;
import io.medley.topology.MedleyTopology;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsBuilder;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.kstream.Consumed;
import org.apache.kafka.streams.kstream.Materialized;

/** The broker, the service, a producer and a consumer in one JVM; prints "name number" lines. */
public final class StreamRun {
  static final int HELD_RATE = 10_000;
  private static final int QUIET_RATE = 1_000;
  private static final Duration BETWEEN_DELETIONS = Duration.ofMillis(500);

  private static final List<String> FEEDS =
      List.of(
          "{}",
          "{'size': 20, 'limits': {'*': 3}}",
          "{'size': 20, 'limits': {'*': 5}, 'diversity': 0.8}",
          "{'limits': {'*': 2}, 'diversity': 0.25}",
          "{'size': 20, 'objective': 'graph-cut', 'limits': {'*': 3}}",
          "{'objective': 'graph-cut'}",
          "{'size': 12, 'only': ['Comedy']}",
          "{'size': 12, 'only': ['Drama'], 'limits': {'Romance': 3}}",
          "{'size': 15, 'only': ['Action', 'Thriller'], 'limits': {'Crime': 4}}",
          "{'only': ['Animation', 'Children']}");

  private final Map<String, List<String>> sets = new TreeMap<>();
  private final Random random = new Random(2);
  private final int seconds;
  private long setsSeen;

  private StreamRun(int seconds) {
    this.seconds = seconds;
  }

  /** Takes the seconds that the long phases last, and for a run that splits, the shards. */
  public static void main(String[] args) throws Exception {
    ScratchService.with(
        (service, folder) -> {
          StreamRun run = new StreamRun(Integer.parseInt(args[0]));
          try (Cluster cluster = Cluster.connect(service.settings())) {
            if (args.length > 1) {
              run.split(Integer.parseInt(args[1]), service.settings(), cluster);
              return;
            }
            // The bare topology goes first, while Medley is idle.
            run.bare(service.settings().with("topic.prefix", "bare"), cluster, folder);
            run.medley(service.settings(), cluster);
          }
        });
  }

  /** Stores the same records as they are, under the same Kafka settings. */
  private void bare(Settings settings, Cluster cluster, Path folder) throws Exception {
    String items = settings.topics().items();
    String real = Topics.DEFAULT.items();
    int partitions =
        Cluster.await(cluster.admin().describeTopics(List.of(real)).allTopicNames())
            .values()
            .iterator()
            .next()
            .partitions()
            .size();
    Cluster.await(
        cluster
            .admin()
            .createTopics(
                List.of(
                    new NewTopic(items, partitions, (short) 1),
                    new NewTopic(settings.topics().selections(), 1, (short) 1)))
            .all());
    StreamsBuilder builder = new StreamsBuilder();
    builder.table(
        items, Consumed.with(Serdes.ByteArray(), Serdes.ByteArray()), Materialized.as("items"));
    Properties properties;
    try (MedleyTopology topology = new MedleyTopology(settings.topology())) {
      properties = topology.streamsProperties();
    }
    properties.put(StreamsConfig.STATE_DIR_CONFIG, folder.resolve("bare").toString());
    try (KafkaStreams streams = new KafkaStreams(builder.build(), properties);
        Client client = Client.connect(settings);
        TopicWriter<Item> writer = client.itemWriter()) {
      streams.start();
      Updates updates = loaded(writer, settings, cluster);
      updates.flatOut(seconds / 8);
      System.out.println("bare " + updates.flatOut(seconds / 6));
    }
  }

  private void medley(Settings settings, Cluster cluster) throws Exception {
    try (Client client = Client.connect(settings);
        TopicWriter<Item> items = client.itemWriter();
        TopicReader<Selection> selections = client.selectionReader()) {
      selections.current(key -> true);
      Updates updates = loaded(items, settings, cluster);
      updates.flatOut(seconds / 8);
      System.out.println("no feeds " + updates.flatOut(seconds / 12));
      defineFeeds(client, selections);
      updates.flatOut(seconds / 8);
      printFlatOut("medley", seconds / 3, updates, selections);

      List<Long> lags = updates.steadily(HELD_RATE, seconds);
      System.out.println("early lag " + mean(lags.subList(0, lags.size() / 4)));
      System.out.println("late lag " + mean(lags.subList(lags.size() * 3 / 4, lags.size())));
      System.out.println("most lag " + Collections.max(lags));

      printDeletions(updates, selections);
    }
  }

  /** The same catalogue flat out, whole and then split while it is in use. */
  private void split(int shards, Settings settings, Cluster cluster) throws Exception {
    try (Client client = Client.connect(settings);
        TopicWriter<Item> items = client.itemWriter();
        TopicReader<Selection> selections = client.selectionReader()) {
      selections.current(key -> true);
      Updates updates = loaded(items, settings, cluster);
      defineFeeds(client, selections);
      updates.flatOut(seconds / 3);
      System.out.println("whole " + updates.flatOut(seconds / 4));
      client
          .catalogs()
          .write(Updates.CATALOG, CatalogSettings.newBuilder().setShards(shards).build());
      updates.flatOut(seconds / 4);
      printFlatOut("split", seconds / 4, updates, selections);
      printDeletions(updates, selections);
    }
  }

  private static Updates loaded(TopicWriter<Item> items, Settings settings, Cluster cluster)
      throws Exception {
    Topics topics = settings.topics();
    Updates updates = new Updates(items, new Lag(cluster.admin(), topics.prefix(), topics.items()));
    updates.load();
    return updates;
  }

  /** The rate of updates under this name, and how often each feed publishes meanwhile. */
  private void printFlatOut(
      String name, int length, Updates updates, TopicReader<Selection> selections)
      throws Exception {
    long setsBefore = setsSoFar(selections);
    long start = System.nanoTime();
    System.out.println(name + " " + updates.flatOut(length));
    double feedSeconds = FEEDS.size() * (System.nanoTime() - start) / 1e9;
    System.out.println("seconds a set " + feedSeconds / (setsSoFar(selections) - setsBefore));
  }

  private void defineFeeds(Client client, TopicReader<Selection> selections) {
    try (TopicWriter<Feed> feeds = client.feedWriter()) {
      for (int i = 0; i < FEEDS.size(); i++) {
        feeds.send(
            new Key(Updates.CATALOG, "feed" + i),
            RecordJson.read(FEEDS.get(i).replace('\'', '"'), Feed.class));
      }
      feeds.flush();
    }
    readUntil(selections, () -> sets.size() == FEEDS.size());
  }

  private void printDeletions(Updates updates, TopicReader<Selection> selections) throws Exception {
    List<Double> millis =
        deletions(
            updates,
            selections,
            CompletableFuture.runAsync(
                () -> updates.steadily(QUIET_RATE, seconds), task -> new Thread(task).start()));
    Collections.sort(millis);
    System.out.println("deletions " + millis.size());
    System.out.println("p50 " + millis.get(millis.size() / 2));
    System.out.println("p99 " + millis.get((int) Math.ceil(millis.size() * 0.99) - 1));
  }

  private long setsSoFar(TopicReader<Selection> selections) {
    long quarterSecondOn = System.nanoTime() + 250_000_000;
    readUntil(selections, () -> System.nanoTime() > quarterSecondOn);
    return setsSeen;
  }

  /** Deletes chosen items one at a time, and times each until no feed shows it. */
  private List<Double> deletions(
      Updates updates, TopicReader<Selection> selections, Future<?> traffic) throws Exception {
    List<Double> millis = new ArrayList<>();
    while (!traffic.isDone()) {
      long next = System.nanoTime() + BETWEEN_DELETIONS.toNanos();
      readUntil(selections, () -> System.nanoTime() > next);
      List<String> chosen = sets.values().stream().flatMap(List::stream).toList();
      String id = chosen.get(random.nextInt(chosen.size()));
      long start = System.nanoTime();
      updates.delete(id);
      readUntil(selections, () -> sets.values().stream().noneMatch(set -> set.contains(id)));
      millis.add((System.nanoTime() - start) / 1e6);
    }
    traffic.get();
    return millis;
  }

  private void readUntil(TopicReader<Selection> selections, BooleanSupplier done) {
    long deadline = System.nanoTime() + Duration.ofMinutes(1).toNanos();
    while (!done.getAsBoolean()) {
      if (System.nanoTime() > deadline) {
        throw new IllegalStateException("no selection came within a minute");
      }
      for (TopicReader.Entry<Selection> change :
          selections.changes(key -> true, Duration.ofMillis(50))) {
        Selection selection = change.value();
        if (selection != null) {
          setsSeen++;
          sets.put(change.key(), selection.getItems().stream().map(SelectedItem::getId).toList());
        }
      }
    }
  }

  private static double mean(List<Long> values) {
    return values.stream().mapToLong(value -> value).average().orElseThrow();
  }
}
