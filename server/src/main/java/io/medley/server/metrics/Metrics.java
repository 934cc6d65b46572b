package io.medley.server.metrics;

import io.javalin.http.Context;
import io.medley.schemas.Topics;
import io.medley.solvers.Internal;
import io.medley.topology.Catalogs;
import io.medley.topology.Listener;
import io.medley.topology.MedleyTopology;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MultiGauge;
import io.micrometer.core.instrument.Tags;
import io.micrometer.core.instrument.Timer;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.jspecify.annotations.Nullable;

/** One instance's metrics, in Prometheus's text format. */
public final class Metrics implements Listener, AutoCloseable {
  /** The type of what {@link #scrape} gives. */
  public static final String MEDIA_TYPE = "text/plain; version=0.0.4; charset=utf-8";

  private static final Duration[] BUCKETS =
      LongStream.of(1, 5, 10, 25, 50, 100, 250, 500, 1_000, 2_500, 10_000, 60_000)
          .mapToObj(Duration::ofMillis)
          .toArray(Duration[]::new);

  private static final Pattern NOT_A_NUMBER = Pattern.compile("(?m)^.* NaN\n");

  private record RouteAndStatus(String route, int status) {}

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final Timer solves;
  private final Map<RouteAndStatus, Timer> requests = new ConcurrentHashMap<>();
  private final List<Runnable> beforeScrape = new ArrayList<>();
  private @Nullable KafkaStreamsMetrics kafka;

  /** Starts with the JVM's own. */
  public Metrics() {
    registry.config().meterFilter(KafkaSeries.withoutDetails());
    solves = timer("medley.solve", "Time to make a selection", Tags.empty());
    new JvmMemoryMetrics().bindTo(registry);
    new ProcessorMetrics().bindTo(registry);
  }

  /** Adds a figure that is read at each scrape. */
  public void gauge(String name, String meaning, Supplier<Number> value) {
    Gauge.builder(name, value).description(meaning).register(registry);
  }

  /**
   * Adds the figures of a service that is about to start.
   *
   * @param published when each {@code catalog/feed} was last published
   */
  public synchronized void watch(
      MedleyTopology topology,
      KafkaStreams streams,
      Topics topics,
      Supplier<Map<String, Long>> published) {
    topology.listen(this);
    // Each counter starts at zero, or Prometheus would not see the first letter as an increase.
    topics.inputs().forEach(this::deadLetters);
    Catalogs catalogs = topology.catalogs();
    table("medley.catalog.items", "Items", () -> sizes(catalogs, Catalogs.Size::items));
    table("medley.catalog.feeds", "Feeds", () -> sizes(catalogs, Catalogs.Size::feeds));
    table(
        "medley.embedding.waiting",
        "Items that are owed a vector",
        () -> sizes(catalogs, size -> size.embedding() == null ? 0 : size.embedding().waiting()));
    for (ModelSeries series : ModelSeries.ALL) {
      table(
          series.name(),
          series.meaning(),
          () ->
              byCatalog(
                  catalogs,
                  size -> size.model() == null ? Map.of() : series.rows().apply(size.model())));
    }
    OutcomeSeries.addTo(this::table, catalogs);
    FunctionCounter.builder("medley.embedded", topology, MedleyTopology::embeddedCount)
        .description("Vectors that were made")
        .register(registry);
    table(
        "medley.selection.age.seconds",
        "Time since a feed's shared set last changed",
        () -> ages(published.get(), catalogs));
    // Micrometer looks for new Kafka metrics once a minute, and most appear with the tasks.
    beforeScrape.add(
        () -> {
          if (kafka == null && streams.state() == KafkaStreams.State.RUNNING) {
            kafka = new KafkaStreamsMetrics(streams);
            kafka.bindTo(registry);
          }
        });
  }

  /** Adds the figures of what waits to be processed. */
  @Internal
  public synchronized void watch(LagMonitor lag) {
    table(
        "medley.lag.records", "Offsets that processing is behind", () -> byTopic(lag.records(), 1));
    table(
        "medley.lag.seconds",
        "Time that the oldest unprocessed record has waited",
        () -> byTopic(lag.oldestMillis(), 1_000));
    table(
        "medley.blocked.seconds",
        "Time that an open transaction has kept records from being read",
        () -> byTopic(lag.blockedMillis(), 1_000));
  }

  /** Adds a series for each topic from which Kafka removed input that had not been read. */
  public void missedInputOf(Set<String> topics) {
    for (String topic : topics) {
      Gauge.builder("medley.missed.input", () -> 1)
          .description("Whether Kafka had removed unread input when this instance started")
          .tag("topic", topic)
          .register(registry);
    }
  }

  /** Counts a request under its route's pattern: clients can send any number of different paths. */
  public void served(Context http, float millis) {
    var endpoint = http.endpoints().lastHttpEndpoint();
    RouteAndStatus served =
        new RouteAndStatus(endpoint == null ? "none" : endpoint.path, http.statusCode());
    requests
        .computeIfAbsent(
            served,
            key ->
                timer(
                    "medley.http.request",
                    "Time to answer a request",
                    Tags.of("route", key.route(), "status", Integer.toString(key.status()))))
        .record(Duration.ofNanos((long) (millis * 1e6)));
  }

  /** Starts the count of a further topic's dead letters at zero. */
  @Internal
  public void expectDeadLettersFrom(String topic) {
    deadLetters(topic);
  }

  /** Every metric as it is now. */
  public synchronized String scrape() {
    beforeScrape.forEach(Runnable::run);
    // Kafka gives NaN for the average or the maximum of nothing.
    return NOT_A_NUMBER.matcher(registry.scrape()).replaceAll("");
  }

  @Override
  public void solved(Duration took) {
    solves.record(took);
  }

  @Override
  public void deadLetter(String sourceTopic) {
    deadLetters(sourceTopic).increment();
  }

  @Override
  public synchronized void close() {
    beforeScrape.clear();
    if (kafka != null) {
      kafka.close();
    }
    registry.close();
  }

  private Counter deadLetters(String topic) {
    return Counter.builder("medley.dead.letters")
        .description("Records that were refused")
        .tag("topic", topic)
        .register(registry);
  }

  private Timer timer(String name, String meaning, Tags tags) {
    return Timer.builder(name)
        .description(meaning)
        .tags(tags)
        .serviceLevelObjectives(BUCKETS)
        .register(registry);
  }

  private void table(String name, String meaning, Supplier<Map<Tags, Double>> figures) {
    MultiGauge gauge = MultiGauge.builder(name).description(meaning).register(registry);
    beforeScrape.add(
        () -> {
          List<MultiGauge.Row<?>> rows = new ArrayList<>();
          figures.get().forEach((tags, value) -> rows.add(MultiGauge.Row.of(tags, value)));
          gauge.register(rows, true);
        });
  }

  private static Map<Tags, Double> sizes(Catalogs catalogs, ToIntFunction<Catalogs.Size> figure) {
    return byCatalog(catalogs, size -> Map.of(Tags.empty(), (double) figure.applyAsInt(size)));
  }

  private static Map<Tags, Double> byCatalog(
      Catalogs catalogs, Function<Catalogs.Size, Map<Tags, Double>> figures) {
    try {
      Map<Tags, Double> rows = new HashMap<>();
      for (Catalogs.Size size : catalogs.sizes()) {
        figures
            .apply(size)
            .forEach((tags, value) -> rows.put(tags.and("catalog", size.name()), value));
      }
      return rows;
    } catch (InvalidStateStoreException moving) {
      return Map.of();
    }
  }

  private static Map<Tags, Double> byTopic(Map<String, Long> figures, double unit) {
    Map<Tags, Double> rows = new HashMap<>();
    figures.forEach((topic, figure) -> rows.put(Tags.of("topic", topic), figure / unit));
    return rows;
  }

  private static Map<Tags, Double> ages(Map<String, Long> published, Catalogs catalogs) {
    long now = System.currentTimeMillis();
    Map<Tags, Double> ages = new HashMap<>();
    published.forEach(
        (key, at) -> {
          String[] parts = key.split("/", 2);
          if (catalogs.owns(parts[0])) {
            ages.put(Tags.of("catalog", parts[0], "feed", parts[1]), Math.max(0, now - at) / 1e3);
          }
        });
    return ages;
  }
}
