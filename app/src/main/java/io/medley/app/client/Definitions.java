package io.medley.app.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Feed;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.transport.Call;
import io.medley.server.transport.RawJson;
import io.medley.server.transport.Refusal;
import io.medley.tables.TextFile;
import io.medley.topology.intake.CatalogRules;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * A catalogue's settings and feeds, as a file holds them for {@code apply}.
 *
 * @param settings null if the file says nothing of them
 * @param feeds by name; null if the file says nothing of them
 */
record Definitions(
    String catalog, @Nullable CatalogSettings settings, @Nullable Map<String, Feed> feeds) {
  private static final int MOST_MEGABYTES = 64;

  /**
   * Reads a file, and checks all that can be checked without the catalogue.
   *
   * @param otherCatalog stands for the name in the file, unless it is null
   */
  static Definitions read(Path file, @Nullable String otherCatalog) {
    try {
      RawJson.Fields fields =
          new RawJson("", TextFile.read(file, MOST_MEGABYTES).getBytes(UTF_8)).fields();
      RawJson named = fields.takeIfGiven("catalog");
      RawJson settings = fields.takeIfGiven("settings");
      RawJson feeds = fields.takeIfGiven("feeds");
      fields.requireNoMore();
      String catalog = otherCatalog != null || named == null ? otherCatalog : named.id();
      if (catalog == null) {
        throw Refusal.bad("catalog", "catalog is missing; name it in the file, or with --catalog");
      }
      return new Definitions(
          Key.requireCatalog(catalog),
          settings == null ? null : settingsIn(settings),
          feeds == null ? null : feedsIn(feeds, catalog));
    } catch (Refusal mistake) {
      String why = String.valueOf(mistake.getMessage()).replaceFirst("^body ", "it ");
      throw new IllegalArgumentException(file + ": " + why, mistake);
    }
  }

  /** The file's text. It leaves out each field that has its default. */
  byte[] toJson() throws IOException {
    ObjectNode file = Call.JSON.createObjectNode().put("catalog", catalog);
    if (settings != null) {
      file.set("settings", withoutDefaults(settings));
    }
    if (feeds != null) {
      ObjectNode byName = file.putObject("feeds");
      feeds.forEach((name, feed) -> byName.set(name, withoutDefaults(feed)));
    }
    return Call.JSON.writerWithDefaultPrettyPrinter().writeValueAsBytes(file);
  }

  private static ObjectNode withoutDefaults(SpecificRecord record) {
    ObjectNode defaults = RecordJson.toTree(Records.withDefaults(record.getClass()));
    ObjectNode fields = RecordJson.toTree(record);
    fields.properties().removeIf(field -> field.getValue().equals(defaults.get(field.getKey())));
    return fields;
  }

  private static CatalogSettings settingsIn(RawJson json) {
    CatalogSettings settings = json.as(CatalogSettings.class);
    return Refusal.checking(json.path(), () -> CatalogRules.checked(settings));
  }

  private static Map<String, Feed> feedsIn(RawJson all, String catalog) {
    Map<String, Feed> feeds = new TreeMap<>();
    all.entries()
        .left()
        .forEach(
            (name, json) -> {
              Feed feed = json.as(Feed.class);
              feeds.put(
                  name,
                  Refusal.checking(
                      json.path(), () -> FeedCommand.checked(new Key(catalog, name), feed)));
            });
    return feeds;
  }
}
