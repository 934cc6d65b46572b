package io.medley.server;

import io.javalin.config.RoutesConfig;
import io.medley.server.http.HealthRoutes;
import io.medley.server.http.LocalServer;
import io.medley.server.metrics.Metrics;
import io.medley.server.page.Page;
import io.medley.server.published.OutputFollower;
import io.medley.server.routes.Backend;
import io.medley.server.routes.EventBroadcaster;
import io.medley.server.routes.GroupOffsets;
import io.medley.server.routes.InputTopicWriter;
import io.medley.server.routes.Routes;
import io.medley.server.settings.Settings;
import io.medley.server.transport.Call;
import io.medley.server.transport.MalformedRequests;
import io.medley.server.transport.Peers;
import io.medley.server.transport.Refusal;
import io.medley.server.transport.Router;
import io.medley.solvers.Internal;
import io.medley.solvers.limits.MemoryBudget;
import io.medley.topology.MedleyTopology;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/** Everything that an instance serves over HTTP. */
public final class Api implements AutoCloseable {
  private static final int MOST_AGES = 10_000;

  private final ApiSettings settings;
  private final HealthRoutes health;
  private final EventBroadcaster events;
  private final Metrics metrics = new Metrics();
  private volatile @Nullable Backend backend;

  /** Serves nothing yet. */
  public Api(ApiSettings settings, HealthRoutes health) {
    this.settings = settings;
    this.health = health;
    events = new EventBroadcaster(settings.maxStreams);
    metrics.gauge("medley.http.event.streams", "Open event streams", events::count);
    metrics.gauge(
        "medley.heap.full",
        "1 while new items are refused",
        () -> MemoryBudget.PROCESS.isFull() ? 1 : 0);
    metrics.gauge("medley.ready", "1 when ready", () -> health.ready().getAsBoolean() ? 1 : 0);
  }

  /** Starts the server, which the caller closes. Until {@link #connect}, most routes give 503. */
  public LocalServer listen() throws IOException {
    return LocalServer.start(
            settings.host,
            settings.port,
            "--http-port",
            settings.hostNames,
            config -> {
              config.jetty.modifyServer(server -> server.setErrorHandler(new MalformedRequests()));
              config.requestLogger.http(metrics::served);
              addTo(config.routes);
            })
        .closingIdleAfter(settings.idleTimeout);
  }

  /** The {@code application.server} under which other instances find this one. */
  public String advertised(LocalServer server) throws IOException {
    return settings.advertised(server.port());
  }

  /**
   * Starts serving from the service's state. Call it before the streams are started.
   *
   * @param folder where the copy of the selections is kept
   */
  public void connect(
      Settings service, Admin admin, Path folder, MedleyTopology topology, KafkaStreams streams)
      throws IOException {
    HostInfo self =
        HostInfo.buildFromEndpoint(service.text(StreamsConfig.APPLICATION_SERVER_CONFIG));
    Peers peers = new Peers(streams, self, settings.solveTimeout);
    InputTopicWriter writer = new InputTopicWriter(service);
    OutputFollower mirror;
    try {
      mirror = OutputFollower.start(service, admin, folder, events);
    } catch (IOException | RuntimeException e) {
      writer.close();
      throw e;
    }
    backend =
        new Backend(
            service.topology(),
            mirror,
            topology.catalogs(),
            peers,
            writer,
            new GroupOffsets(
                service,
                topology.streamsProperties().getProperty(StreamsConfig.APPLICATION_ID_CONFIG)));
    metrics.watch(topology, streams, service.topics(), () -> publicationTimes(mirror));
    metrics.gauge("medley.http.lag.records", "Offsets that HTTP reads are behind", mirror::lag);
  }

  /** What {@code /metrics} serves. */
  @Internal
  public Metrics metrics() {
    return metrics;
  }

  /** Whether reads are up to date. */
  public boolean isReady() {
    Backend now = backend;
    return now != null && now.mirror().isReady();
  }

  /** What has stopped reads from being kept up to date, or null. */
  public @Nullable Throwable failure() {
    Backend now = backend;
    return now == null ? null : now.mirror().failure();
  }

  @Override
  public void close() {
    Backend was = backend;
    backend = null;
    events.close();
    metrics.close();
    if (was != null) {
      was.writer().close();
      was.offsets().close();
      was.mirror().close();
    }
  }

  void addTo(RoutesConfig routes) {
    Page.addTo(routes);
    health.addTo(routes);
    byte[] description = OpenApi.document();
    routes.get("/openapi.json", http -> http.contentType(Call.JSON_TYPE).result(description));

    Router router = new Router(routes, settings.tokens, settings.maxBodyBytes);
    new Routes(
            this::backend,
            events,
            settings.maxSolves,
            settings.solveTimeout,
            settings.recommendThreads,
            settings.waitTimeout)
        .addTo(router);
    router.get(
        "/metrics",
        call -> call.send(Metrics.MEDIA_TYPE, metrics.scrape().getBytes(StandardCharsets.UTF_8)));
  }

  private static Map<String, Long> publicationTimes(OutputFollower mirror) {
    Map<String, Long> times = new HashMap<>();
    mirror
        .store()
        .shared(
            "",
            "",
            (key, set) -> {
              times.put(key, set.at());
              return times.size() < MOST_AGES;
            });
    return times;
  }

  private Backend backend() {
    Backend now = backend;
    if (now == null) {
      throw Refusal.unavailable("the service is starting or stopping");
    }
    return now;
  }
}
