package io.medley.app.client;

import io.medley.app.settings.Settings;
import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.solvers.Internal;
import io.medley.topology.intake.CatalogRules;

/** Reads and writes catalogues' settings on their topic. */
@Internal
public final class CatalogTopic {
  private final Settings settings;
  private final String topic;

  CatalogTopic(Settings settings) {
    this.settings = settings;
    topic = settings.topics().catalogs();
  }

  /** The settings in force, by catalogue. */
  TopicReader.Accepted<CatalogSettings> readAll() {
    try (TopicReader<CatalogSettings> reader =
        new TopicReader<>(settings, topic, CatalogSettings.class)) {
      return reader.accepted(
          name -> true, Key::catalogFromBytes, (name, sent) -> CatalogRules.checked(sent));
    }
  }

  /** The catalogue's settings, or the defaults. */
  public CatalogSettings settingsOf(String catalog) {
    return readAll().values().getOrDefault(catalog, Records.withDefaults(CatalogSettings.class));
  }

  /** Returns when Kafka has the record. The defaults need none, so they delete the key. */
  public void write(String catalog, CatalogSettings changed) {
    boolean defaults = changed.equals(Records.withDefaults(CatalogSettings.class));
    try (TopicWriter<CatalogSettings> writer =
        new TopicWriter<>(settings, topic, CatalogSettings.class)) {
      writer.send(catalog, defaults ? null : CatalogRules.checked(changed));
      writer.flush();
    }
  }
}
