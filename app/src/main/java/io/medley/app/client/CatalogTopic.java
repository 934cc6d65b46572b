package io.medley.app.client;

import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.server.settings.Settings;
import io.medley.solvers.Internal;
import io.medley.topology.intake.CatalogRules;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.InterruptException;

/** Reads and writes catalogues' settings on their topic. */
@Internal
public final class CatalogTopic {
  /** The service has refused some settings, and keeps the earlier ones. */
  static final class Refused extends IllegalArgumentException {
    private Refused(String why) {
      super(why + "; the settings are unchanged. Choose another embedder with --embed");
    }
  }

  private final Settings settings;
  private final Admin admin;
  private final String topic;

  CatalogTopic(Settings settings, Admin admin) {
    this.admin = admin;
    this.settings = settings;
    topic = settings.topics().catalogs();
  }

  /** The settings in force, by catalogue. */
  TopicReader.Accepted<CatalogSettings> readAll() {
    try (TopicReader<CatalogSettings> reader =
        new TopicReader<>(settings, topic, CatalogSettings.class)) {
      return reader.accepted(
          name -> true,
          Key::catalogFromBytes,
          (name, sent) -> CatalogRules.checked(sent),
          () -> false);
    }
  }

  /** The catalogue's settings, or the defaults. */
  public CatalogSettings settingsOf(String catalog) {
    return readAll().values().getOrDefault(catalog, Records.withDefaults(CatalogSettings.class));
  }

  /**
   * Returns when Kafka has the record. Only the service can tell whether an embedder works on the
   * catalogue's items, so settings that name one also wait for its answer, if it is running.
   *
   * @throws Refused if the embedder cannot work
   */
  public void write(String catalog, CatalogSettings changed) {
    if (changed.getEmbed() == null) {
      send(catalog, changed);
      return;
    }
    CatalogSettings before = settingsOf(catalog);
    try (ServiceProgress service = new ServiceProgress(settings, admin, topic)) {
      boolean following = service.follow();
      send(catalog, changed);
      if (following) {
        service.awaitHandled();
      }
      String refusal = service.refusals(catalog).orElse(null);
      if (refusal != null) {
        // The next command starts from the topic's last record, and compaction keeps only that.
        send(catalog, before);
        throw new Refused(refusal);
      }
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
  }

  /** The defaults need no record, so they delete the key. */
  private void send(String catalog, CatalogSettings changed) {
    boolean defaults = changed.equals(Records.withDefaults(CatalogSettings.class));
    try (TopicWriter<CatalogSettings> writer =
        new TopicWriter<>(settings, topic, CatalogSettings.class)) {
      writer.send(catalog, defaults ? null : CatalogRules.checked(changed));
      writer.flush();
    }
  }
}
