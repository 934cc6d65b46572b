package io.medley.topology.intake;

import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Durations;
import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.RatingScale;
import java.time.Duration;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a catalogue's settings mean, for the service, the commands and the HTTP API alike. */
@Internal
public final class CatalogRules {
  // No dot and no slash, so that whoever can write a record cannot make the service open a file.
  private static final Pattern EMBEDDER_NAME = Pattern.compile("[A-Za-z0-9_-]{1,64}");

  private static final String AUTOMATIC = "auto|automatic";

  private CatalogRules() {}

  /** Puts null in place of each word that stands for a default, and returns the settings. */
  public static CatalogSettings withoutWordsForDefaults(CatalogSettings settings) {
    settings.setRepeatAfter(unless("never", settings.getRepeatAfter()));
    settings.setForgetAfter(unless("never", settings.getForgetAfter()));
    settings.setHalfLife(unless("off", settings.getHalfLife()));
    settings.setRatingScale(unless(AUTOMATIC, settings.getRatingScale()));
    settings.setEmbed(unless(AUTOMATIC, settings.getEmbed()));
    return settings;
  }

  /**
   * Returns the settings {@link #withoutWordsForDefaults}, or throws an {@link
   * InvalidValueException} that names the bad field.
   */
  public static CatalogSettings checked(CatalogSettings settings) {
    feedbackRules(withoutWordsForDefaults(settings));
    forgetAfter(settings);
    if (shards(settings) < 1) {
      throw InvalidValueException.outOfRange(
          "shards", "shards must be 1 or more, not " + shards(settings));
    }
    String embed = settings.getEmbed();
    if (embed != null && !EMBEDDER_NAME.matcher(embed).matches()) {
      throw InvalidValueException.outOfRange(
          "embed",
          "embed must be words, text, look, pixels or the name of a model in the service's"
              + " settings, not "
              + Text.quoted(embed)
              + "; a catalogue's settings cannot name a file");
    }
    return settings;
  }

  /** As {@link #checked(CatalogSettings)}, for a service with so many partitions. */
  public static CatalogSettings checked(CatalogSettings settings, int partitions) {
    if (shards(settings) > partitions) {
      throw InvalidValueException.outOfRange(
          "shards",
          "shards is %s, but the service has only %s partitions (see its setting partitions)"
              .formatted(shards(settings), partitions));
    }
    return checked(settings);
  }

  /** Over how many shards the catalogue's items are spread. */
  public static int shards(CatalogSettings settings) {
    return Objects.requireNonNullElse(settings.getShards(), 1);
  }

  /** How long a user may be idle before they are erased; null for ever. */
  public static @Nullable Duration forgetAfter(CatalogSettings settings) {
    Duration limit = duration("forgetAfter", settings.getForgetAfter());
    if (limit != null && (limit.toSeconds() < 1 || limit.toDays() > 36_500)) {
      throw InvalidValueException.outOfRange(
          "forgetAfter", "forgetAfter must be from 1s to 100 years, or never");
    }
    return limit;
  }

  /** How the catalogue's feedback is weighed. */
  public static FeedbackRules feedbackRules(CatalogSettings settings) {
    String scale = settings.getRatingScale();
    return new FeedbackRules(
        settings.getEvents(),
        duration("repeatAfter", settings.getRepeatAfter()),
        scale == null ? null : RatingScale.parse(scale),
        duration("halfLife", settings.getHalfLife()));
  }

  private static @Nullable String unless(String words, @Nullable String text) {
    return text == null || text.strip().toLowerCase(Locale.ROOT).matches(words) ? null : text;
  }

  private static @Nullable Duration duration(String field, @Nullable String text) {
    try {
      return text == null ? null : Durations.parse(text);
    } catch (IllegalArgumentException e) {
      throw InvalidValueException.outOfRange(field, field + " " + e.getMessage());
    }
  }
}
