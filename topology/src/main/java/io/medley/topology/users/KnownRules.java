package io.medley.topology.users;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.RatingScale;
import io.medley.topology.intake.CatalogRules;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.store.StoredSettings;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What feedback means in each catalogue, as its owner has told one partition of users. */
final class KnownRules {
  private static final byte FORMAT = 1;

  private final StoredSettings settings;
  private final PrefixedStore scales;
  private final Map<String, FeedbackRules> rules = new HashMap<>();

  KnownRules(StoredSettings settings, PrefixedStore scales) {
    this.settings = settings;
    this.scales = scales;
  }

  FeedbackRules of(String catalog) {
    return rules.computeIfAbsent(catalog, name -> CatalogRules.feedbackRules(settings.of(name)));
  }

  /** The same, with the model's scale of ratings unless the settings name one. */
  FeedbackRules forPairs(String catalog) {
    byte[] stored = scales.get(catalog);
    if (stored == null) {
      return of(catalog);
    }
    StoredFormat.requireKnown("rating scale", stored[0], FORMAT);
    return of(catalog).orScale(RatingScale.parse(new String(stored, 1, stored.length - 1, UTF_8)));
  }

  /** Null if the catalogue keeps its idle users. */
  @Nullable Duration forgetAfter(String catalog) {
    return CatalogRules.forgetAfter(settings.of(catalog));
  }

  List<String> catalogsWithSettings() {
    return settings.catalogs();
  }

  /** Stores settings, or with null goes back to the defaults; returns whether the rules changed. */
  boolean putSettings(String catalog, byte @Nullable [] stored) {
    FeedbackRules before = of(catalog);
    settings.put(catalog, stored);
    rules.remove(catalog);
    return !before.equals(of(catalog));
  }

  void putScale(String catalog, byte @Nullable [] text) {
    scales.put(
        catalog,
        text == null ? null : ByteBuffer.allocate(1 + text.length).put(FORMAT).put(text).array());
  }
}
