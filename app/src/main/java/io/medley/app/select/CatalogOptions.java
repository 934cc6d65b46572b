package io.medley.app.select;

import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Records;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.topology.intake.CatalogRules;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The picocli mixin for a catalogue's settings. */
@Internal
public final class CatalogOptions {
  @Option(
      names = "--event",
      paramLabel = "NAME=WEIGHT",
      description =
          "What an event such as purchase counts for; repeatable. A like is 1, a view 0.4, and a"
              + " negative weight repels.")
  List<String> events = new ArrayList<>();

  @Option(
      names = "--repeat-after",
      paramLabel = "DURATION",
      description = "When an item that a user has met may return, such as 7d (default: never).")
  @Nullable String repeatAfter;

  @Option(
      names = "--half-life",
      paramLabel = "DURATION",
      description =
          "Go by what is trending: popularity that halves in this time, such as 3d, replaces the"
              + " items' scores (default: off).")
  @Nullable String halfLife;

  @Option(
      names = "--rating-scale",
      paramLabel = "LOW..HIGH",
      description = "The range of the ratings, such as 1..10 (default: auto, from the ratings).")
  @Nullable String ratingScale;

  @Option(
      names = "--embed",
      paramLabel = "EMBEDDER",
      description =
          "How items without features get them: text (the default for descriptions), words, pixels"
              + " (the default for images), look, none, or a FILE.onnx. 'catalog set' takes a name"
              + " from embed.models in place of a file.")
  @Nullable String embed;

  /** For picocli. */
  public CatalogOptions() {}

  /** The flag that sets a field of {@link CatalogSettings}. */
  public static String flagOf(String field) {
    return field.equals("events")
        ? "--event"
        : "--" + field.replaceAll("([A-Z])", "-$1").toLowerCase(Locale.ROOT);
  }

  /** Whether any of the options was given. */
  public boolean any() {
    return !events.isEmpty()
        || repeatAfter != null
        || halfLife != null
        || ratingScale != null
        || embed != null;
  }

  /** The value of {@code --embed}, or null. */
  public @Nullable String embed() {
    return embed;
  }

  /** How these options weigh feedback. */
  public FeedbackRules feedbackRules() {
    return CatalogRules.feedbackRules(applyTo(Records.withDefaults(CatalogSettings.class)));
  }

  /** Changes the settings where an option was given, and returns them. */
  public CatalogSettings applyTo(CatalogSettings settings) {
    Map<String, Double> weights = new TreeMap<>();
    settings
        .getEvents()
        .forEach((name, weight) -> weights.put(FeedbackRules.eventName(name), weight));
    weights.putAll(givenWeights());
    settings.setEvents(weights);
    if (repeatAfter != null) {
      settings.setRepeatAfter(repeatAfter);
    }
    if (halfLife != null) {
      settings.setHalfLife(halfLife);
    }
    if (ratingScale != null) {
      settings.setRatingScale(ratingScale);
    }
    if (embed != null) {
      settings.setEmbed(embed);
    }
    return CatalogRules.withoutWordsForDefaults(settings);
  }

  private Map<String, Double> givenWeights() {
    Map<String, Double> weights = new TreeMap<>();
    for (String pair : events) {
      int equals = pair.lastIndexOf('=');
      String name = pair.substring(0, Math.max(equals, 0));
      String number = pair.substring(equals + 1).strip();
      if (name.isBlank() || !number.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)")) {
        throw new IllegalArgumentException(
            "--event takes a name and a weight, such as purchase=3, not " + Text.quoted(pair));
      }
      Double weight = Double.valueOf(number);
      Double earlier = weights.put(FeedbackRules.eventName(name), weight);
      if (earlier != null && !earlier.equals(weight)) {
        throw new IllegalArgumentException(
            "--event gives " + Text.quoted(name) + " both " + earlier + " and " + weight);
      }
    }
    return weights;
  }
}
