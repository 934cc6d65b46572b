package io.medley.app.client;

import static io.medley.server.http.Ports.LOOPBACK;
import static io.medley.server.settings.Settings.BOOTSTRAP_SERVERS;
import static io.medley.server.settings.Settings.REGISTRY_URL;

import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.Impression;
import io.medley.schemas.Item;
import io.medley.schemas.Selection;
import io.medley.schemas.Topics;
import io.medley.server.cluster.CatalogDrop;
import io.medley.server.cluster.Cluster;
import io.medley.server.cluster.InputKeys;
import io.medley.server.cluster.Tail;
import io.medley.server.settings.Settings;
import io.medley.solvers.Internal;
import java.io.IOException;
import java.time.Duration;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.streams.StreamsConfig;

/**
 * A connection to the topics of a Medley deployment. Whoever opens a reader or writer closes it.
 */
public final class Client implements AutoCloseable {
  private final Settings settings;
  private final Cluster cluster;

  private Client(Settings settings, Cluster cluster) {
    this.settings = settings;
    this.cluster = cluster;
  }

  /** Connects to the cluster in the settings, or else to where they put the embedded one. */
  public static Client connect(Settings given) throws IOException {
    Settings settings = withEmbeddedAddresses(given);
    String topic = settings.topics().selections();
    Cluster cluster = Cluster.connect(settings);
    try {
      Cluster.describe(cluster.admin(), topic);
      return new Client(settings, cluster);
    } catch (RuntimeException e) {
      cluster.close();
      if (e instanceof UnknownTopicOrPartitionException) {
        throw new IOException(
            "Kafka at %s has no topic %s; start 'medley run' on this cluster first, or check topic.prefix"
                .formatted(settings.text(BOOTSTRAP_SERVERS), topic),
            e);
      }
      throw e;
    }
  }

  /** Writes items. */
  public TopicWriter<Item> itemWriter() {
    return new TopicWriter<>(settings, topics().items(), Item.class);
  }

  /** Writes feeds. */
  public TopicWriter<Feed> feedWriter() {
    return new TopicWriter<>(settings, topics().feeds(), Feed.class);
  }

  /** Writes feedback; null erases a user. */
  public TopicWriter<Feedback> feedbackWriter() {
    return new TopicWriter<>(settings, topics().feedback(), Feedback.class);
  }

  /** Writes impressions. */
  public TopicWriter<Impression> impressionWriter() {
    return new TopicWriter<>(settings, topics().impressions(), Impression.class);
  }

  /** Reads committed selections. */
  public TopicReader<Selection> selectionReader() {
    return new TopicReader<>(settings, topics().selections(), Selection.class);
  }

  /** Reads and writes catalogues' settings. */
  @Internal
  public CatalogTopic catalogs() {
    return new CatalogTopic(settings, cluster.admin());
  }

  /** The service's {@code partitions}; no limit if this user may not see its internal topics. */
  int partitions() {
    String topic = applicationId(settings) + "-by-catalog-repartition";
    try {
      return Cluster.describe(cluster.admin(), topic).partitions().size();
    } catch (UnknownTopicOrPartitionException | AuthorizationException hidden) {
      return Integer.MAX_VALUE;
    }
  }

  /** Waits until the service has stored all input so far; false if none runs. */
  boolean awaitService() {
    try (ServiceProgress service = progressOfItems()) {
      return service.awaitAllInput();
    }
  }

  /** How long the service may show no progress before a command gives up on it. */
  Duration patience() {
    return ServiceProgress.patience(settings);
  }

  /** Follows the committed changes to one of the service's stores. */
  Tail changelog(String store) {
    return tail(applicationId(settings) + "-" + store + "-changelog");
  }

  /** Follows a topic's committed records. */
  Tail tail(String topic) {
    return new Tail(settings, topic, IsolationLevel.READ_COMMITTED);
  }

  CatalogDrop drop(String catalog, CatalogDrop.Service service) throws IOException {
    return new CatalogDrop(settings, catalog, service);
  }

  InputKeys keys() {
    return new InputKeys(settings);
  }

  TopicReader<Item> itemReader() {
    return new TopicReader<>(settings, topics().items(), Item.class);
  }

  TopicReader<Feed> feedReader() {
    return new TopicReader<>(settings, topics().feeds(), Feed.class);
  }

  ServiceProgress progressOfItems() {
    return new ServiceProgress(settings, cluster.admin(), topics().items());
  }

  ServiceProgress progressOfImpressions() {
    return new ServiceProgress(settings, cluster.admin(), topics().impressions());
  }

  ServiceProgress progressOfFeedback() {
    return new ServiceProgress(settings, cluster.admin(), topics().feedback());
  }

  @Override
  public void close() {
    cluster.close();
  }

  Topics topics() {
    return settings.topics();
  }

  static String applicationId(Settings settings) {
    String given = settings.text(StreamsConfig.APPLICATION_ID_CONFIG);
    return given.isEmpty() ? settings.topics().prefix() : given;
  }

  /** The settings, with the embedded broker and registry in place of missing addresses. */
  public static Settings withEmbeddedAddresses(Settings given) {
    Settings settings = given;
    if (!settings.has(BOOTSTRAP_SERVERS)) {
      settings = settings.with(BOOTSTRAP_SERVERS, LOOPBACK + ":" + given.port(Settings.KAFKA_PORT));
    }
    if (settings.has(REGISTRY_URL)) {
      return settings;
    }
    // A local registry's schema ids would be nonsense to another cluster's readers.
    if (!settings.text(BOOTSTRAP_SERVERS).matches("(localhost|127\\.0\\.0\\.1):\\d+")) {
      throw new IllegalArgumentException("give that cluster's registry with --schema-registry-url");
    }
    return settings.with(
        REGISTRY_URL, "http://" + LOOPBACK + ":" + given.port(Settings.REGISTRY_PORT));
  }
}
