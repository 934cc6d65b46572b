package io.medley.app.service;

import io.medley.app.process.StopSignal;
import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Impression;
import io.medley.schemas.Item;
import io.medley.schemas.RecordSerde;
import io.medley.schemas.Records;
import io.medley.schemas.Selection;
import io.medley.schemas.Topics;
import io.medley.schemas.registry.RegistryClient;
import io.medley.schemas.registry.RegistryUnavailableException;
import io.medley.server.settings.Settings;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.SerializationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Registers the schemas before any record flows, so that clients can fetch them. */
final class SchemaSetup {
  private static final Logger LOG = LoggerFactory.getLogger(SchemaSetup.class);
  private static final long LONGEST_WAIT_SECONDS = 16;

  private SchemaSetup() {}

  /** Waits for a registry that is down, until a stop is requested. */
  static void register(Settings settings, StopSignal stop) {
    Topics topics = settings.topics();
    for (long wait = 1; ; wait = Math.min(2 * wait, LONGEST_WAIT_SECONDS)) {
      try {
        write(
            settings, topics.selections(), Selection.class, Records.withDefaults(Selection.class));
        registerIfAllowed(settings, topics.items(), Item.class, Records.withDefaults(Item.class));
        registerIfAllowed(settings, topics.feeds(), Feed.class, Records.withDefaults(Feed.class));
        registerIfAllowed(
            settings,
            topics.feedback(),
            Feedback.class,
            new Feedback("", FeedbackKind.VIEW, 0.0, 0L, null, null, false, null));
        registerIfAllowed(
            settings,
            topics.impressions(),
            Impression.class,
            new Impression(List.of(), null, null, null));
        registerIfAllowed(
            settings,
            topics.catalogs(),
            CatalogSettings.class,
            Records.withDefaults(CatalogSettings.class));
        return;
      } catch (RegistryUnavailableException e) {
        LOG.warn("Waiting, because {}", e.getMessage());
      }
      if (stop.await(Duration.ofSeconds(wait))) {
        return;
      }
    }
  }

  /** The service only reads these topics, so their subjects may be someone else's to manage. */
  private static <T extends SpecificRecord> void registerIfAllowed(
      Settings settings, String topic, Class<T> type, T sample) {
    try {
      write(settings, topic, type, sample);
      allowOtherProducers(settings, topic);
    } catch (SerializationException e) {
      LOG.info("The schema of {} is left to its producers: {}", topic, e.getMessage());
    } catch (RegistryUnavailableException e) {
      if (!e.isRefusal()) {
        throw e;
      }
      LOG.info("The schema of {} is left to its producers, as {}", topic, e.getMessage());
    }
  }

  /** Medley reads records of many names, none of which a registry finds compatible with its own. */
  private static void allowOtherProducers(Settings settings, String topic) {
    try {
      new RegistryClient(withoutRetries(settings)).allowAnySchema(topic);
    } catch (KafkaException e) {
      LOG.warn(
          "Before Connect or ksqlDB writes Avro to {}, set the compatibility of its subject to NONE: {}",
          topic,
          e.getMessage());
    }
  }

  // Through the serde, which may be the user's own and name subjects in its own way.
  private static <T extends SpecificRecord> void write(
      Settings settings, String topic, Class<T> type, T sample) {
    try (RecordSerde<T> serde = RecordSerde.of(type, withoutRetries(settings))) {
      serde.serializer().serialize(topic, sample);
    }
  }

  /** The caller retries an outage, and a refusal would only be repeated. */
  private static Map<String, Object> withoutRetries(Settings settings) {
    Map<String, Object> config = settings.passedThrough();
    config.putIfAbsent("max.retries", "0");
    return config;
  }
}
