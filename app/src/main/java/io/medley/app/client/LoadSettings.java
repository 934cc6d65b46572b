package io.medley.app.client;

import io.medley.app.select.CatalogOptions;
import io.medley.embedders.Embedders;
import io.medley.schemas.CatalogSettings;
import io.medley.solvers.Internal;
import io.medley.tables.FeaturePlan;
import java.io.PrintWriter;
import org.apache.kafka.common.errors.AuthorizationException;

/**
 * The changes to a catalogue's settings that go with a load.
 *
 * @param learnsDespiteText whether the items have descriptions that are not to be embedded unasked
 */
@Internal
public record LoadSettings(CatalogOptions options, boolean learnsDespiteText, PrintWriter notes) {

  /** Returns when Kafka has them. A load that changes none needs no right to the settings. */
  public void write(Client client, String catalog) {
    if (options.any()) {
      change(client.catalogs(), catalog);
    } else if (learnsDespiteText) {
      try {
        change(client.catalogs(), catalog);
      } catch (AuthorizationException e) {
        notes.println(
            "warning: this user may not change the catalogue's settings, so the service may embed the text; --text-column none leaves it out");
      }
    }
  }

  private void change(CatalogTopic topic, String catalog) {
    CatalogSettings settings = topic.settingsOf(catalog);
    String embedBefore = settings.getEmbed();
    options.applyTo(settings);
    String embed = settings.getEmbed();
    if (embed != null && Embedders.isModelFile(embed)) {
      // This process runs the model, and a record never names a file.
      settings.setEmbed(embedBefore);
    } else if (embed == null && learnsDespiteText) {
      settings.setEmbed(Embedders.NONE);
      notes.println(FeaturePlan.LEARNED_DESPITE_TEXT);
    }
    topic.write(catalog, settings);
  }
}
