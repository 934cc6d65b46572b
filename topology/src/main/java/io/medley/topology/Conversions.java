package io.medley.topology;

import io.medley.schemas.Durations;
import io.medley.schemas.Features;
import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Impression;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.LimitUse;
import io.medley.schemas.Reason;
import io.medley.schemas.Records;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.solvers.Because;
import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import io.medley.solvers.OptionKey;
import io.medley.solvers.OptionKeys;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Attributes;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.CommonEvents;
import io.medley.solvers.personal.shown.ShownList;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Between the records and the solvers' types, for feeds and one-off selections alike. A bad record
 * is refused with an {@link InvalidValueException}, which holds the field.
 */
public final class Conversions {
  private static final int MOST_IN_A_SELECTION_ID = Key.MAX_LENGTH + 100;

  /** The most characters in a user's name. It and a personal feed's key make one key. */
  public static final int MAX_USER_LENGTH = 512;

  /** Starts an event's id that is a hash already. */
  private static final String HASHED = "medley:";

  /** The most items in one impression. */
  @Internal public static final int MOST_SHOWN = 1_000;

  private Conversions() {}

  /** What the feed asks of each selection. Every field of the feed is checked. */
  public static Options options(Feed feed) {
    interval(feed);
    new Variants(feed)
        .all()
        .forEach(variant -> Variants.checking(variant.name(), () -> options(variant.feed())));
    Options.Builder options = Options.builder();
    for (OptionKey<?> option : OptionKeys.all()) {
      options.setFromRecord(option, valueOf(option, feed));
    }
    return options.build();
  }

  /** A record holds a duration as text. */
  private static @Nullable Object valueOf(OptionKey<?> option, Feed feed) {
    Object value = feed.get(option.name());
    boolean repeats = option.equals(OptionKeys.REPEAT_AFTER);
    if (value instanceof String text && (repeats || option.equals(OptionKeys.HALF_LIFE))) {
      return (repeats && text.strip().equalsIgnoreCase("never"))
          ? Options.NEVER
          : duration(option.name(), text);
    }
    return value;
  }

  /** The item as the solvers see it. The two may share one array of features. */
  public static CatalogItem catalogItem(String id, Item item) {
    return new CatalogItem(
        id,
        item.getLabels(),
        Features.toArray(item.getFeatures()),
        item.getScore(),
        item.getCost() == null ? 0 : item.getCost(),
        item.getExpiresAt() == null
            ? null
            : Instant.ofEpochMilli(millis("expiresAt", item.getExpiresAt())),
        !Boolean.FALSE.equals(item.getAvailable()),
        item.getGroup(),
        Objects.requireNonNullElse(item.getAttributes(), Map.of()),
        item.getTitle());
  }

  /**
   * The solution as a record. The caller sets its version, trigger and solve time.
   *
   * @param items gives the item with an id, of which only the title and the URL are read
   */
  public static Selection selection(
      Key feed, Options options, Solution solution, Function<String, Item> items) {
    Selection selection = Records.withDefaults(Selection.class);
    selection.setCatalog(feed.catalog());
    selection.setFeed(feed.name());
    selection.setTimestamp(System.currentTimeMillis());
    for (Solution.Pick pick : solution.picks()) {
      Item item = items.apply(pick.id());
      Because because = pick.because();
      Reason reason =
          because == null ? null : new Reason(because.source(), because.items(), because.matched());
      selection
          .getItems()
          .add(
              new SelectedItem(
                  pick.id(),
                  item.getTitle(),
                  pick.labels(),
                  pick.gain(),
                  item.getUrl(),
                  reason,
                  Attributes.plain(pick.attributes())));
    }
    selection.setValue(solution.value());
    selection.setUpperBound(Double.isFinite(solution.upperBound()) ? solution.upperBound() : null);
    selection.setGuarantee(solution.guarantee());
    selection.setExact(solution.exact());
    selection.setObjective(options.objective().toString());
    selection.setAlgorithm(options.algorithm());
    selection.setSeed(options.tuning().seed());
    selection.setValueQueries(solution.valueQueries());
    selection.setIndependenceQueries(solution.independenceQueries());
    selection.setRounds(solution.rounds());
    selection.setCatalogSize(solution.catalogSize());
    // Without a bound, the candidates were shards' offers, and a draw from those is no random set.
    selection.setBaseline(selection.getUpperBound() == null ? null : solution.baseline());
    selection.setMeanSimilarity(solution.meanSimilarity());
    selection.setMaxSimilarity(solution.maxSimilarity());
    selection.setCoverage(solution.coverage());
    selection.setCost(solution.cost());
    for (Solution.LimitUse use : solution.limitUse()) {
      selection
          .getLimitUse()
          .add(new LimitUse(use.label(), use.used(), use.limit(), use.atLeast()));
    }
    selection.setShortfall(solution.shortfall());
    selection.setWarnings(solution.warnings());
    return selection;
  }

  /** Marks a selection from one user's candidates as that user's, and returns it. */
  public static Selection personalSelection(Selection selection, String user, int catalogSize) {
    selection.setUser(user);
    fromCandidatesOf(selection, catalogSize);
    return selection;
  }

  /** Notes that a selection may have seen only some candidates from a catalogue of this size. */
  @Internal
  public static void fromCandidatesOf(Selection selection, int catalogSize) {
    selection.setExact(selection.getExact() && selection.getCatalogSize() == catalogSize);
    selection.setCatalogSize(catalogSize);
  }

  /** Puts these warnings before the selection's own. */
  @Internal
  public static void warnFirst(Selection selection, List<String> warnings) {
    selection.setWarnings(
        Stream.concat(warnings.stream(), selection.getWarnings().stream()).toList());
  }

  /** Checks that the key can name this feed, with room for a user's name if it is personal. */
  public static void requireKey(Key key, Feed feed) {
    if (key.name().chars().allMatch(c -> Character.isWhitespace(c) || Character.isSpaceChar(c))) {
      throw InvalidValueException.outOfRange("feed", "a feed's name must hold more than spaces");
    }
    int most = Key.MAX_LENGTH - 1 - MAX_USER_LENGTH;
    int length = key.requireFeed().toString().length();
    if (feed.getPersonal() && length > most) {
      throw InvalidValueException.outOfRange(
          "feed", "the key has " + length + " characters; the most for a personal feed is " + most);
    }
  }

  /** Checks that the key can name a user. */
  public static void requireUser(Key user) {
    int length = user.name().length();
    if (length > MAX_USER_LENGTH) {
      throw InvalidValueException.outOfRange(
          "user", "user has " + length + " characters; the most is " + MAX_USER_LENGTH);
    }
  }

  /**
   * The feedback as the solvers see it.
   *
   * @param user the catalogue and the user
   * @param sentAt stands in for a missing timestamp, in milliseconds
   */
  public static Reaction reaction(Key user, Feedback feedback, long sentAt) {
    requireUser(user);
    requireLength("item", feedback.getItem(), Key.MAX_LENGTH - 1 - user.catalog().length());
    requireLength("selection", feedback.getSelection(), MOST_IN_A_SELECTION_ID);
    String name = feedback.getEvent();
    String event = name == null || name.isBlank() ? null : FeedbackRules.eventName(name);
    Reaction.Kind kind =
        event != null && CommonEvents.isRating(event)
            ? Reaction.Kind.RATING
            : Reaction.Kind.valueOf(feedback.getKind().name());
    Double value = feedback.getValue();
    if (kind == Reaction.Kind.RATING && value == null && !feedback.getRetract()) {
      throw InvalidValueException.missing("value", "value is missing, and a RATING needs one");
    }
    Long time = feedback.getTimestamp();
    String id = event == null ? null : feedback.getEventId();
    return new Reaction(
        feedback.getItem(),
        kind,
        Objects.requireNonNullElse(value, feedback.getRetract() ? 0.0 : 1.0),
        time == null ? sentAt : millis("timestamp", time),
        event,
        id == null || id.isEmpty() ? 0 : hashOfEventId(id),
        feedback.getRetract());
  }

  /** Feedback that gives this reaction. A history keeps only the hash of an event's id. */
  @Internal
  public static Feedback feedback(Reaction reaction) {
    Feedback feedback = Records.withDefaults(Feedback.class);
    feedback.setItem(reaction.item());
    feedback.setKind(FeedbackKind.valueOf(reaction.kind().name()));
    feedback.setEvent(reaction.event());
    feedback.setTimestamp(reaction.time());
    feedback.setRetract(reaction.retracts());
    if (reaction.retracts()
        ? reaction.takesBackOne()
        : reaction.event() != null || reaction.kind() == Reaction.Kind.RATING) {
      feedback.setValue(reaction.value());
    }
    if (reaction.eventId() != 0) {
      feedback.setEventId(HASHED + HexFormat.of().toHexDigits(reaction.eventId()));
    }
    return feedback;
  }

  /** Stored histories hold this hash, so it must never change. */
  private static long hashOfEventId(String id) {
    boolean hashed = id.startsWith(HASHED) && id.matches(HASHED + "[0-9a-f]{16}");
    return Interactions.numberOf(
        hashed ? id.substring(HASHED.length()) : Interactions.pseudonym(id));
  }

  /**
   * The impression as the solvers see it.
   *
   * @param sentAt stands in for a timestamp that is missing or later, in milliseconds
   */
  @Internal
  public static ShownList shownList(Key user, Impression impression, long sentAt) {
    requireUser(user);
    List<String> items = impression.getItems();
    if (items.isEmpty() || items.size() > MOST_SHOWN || items.contains("")) {
      throw InvalidValueException.outOfRange(
          "items", "items must hold 1 to " + MOST_SHOWN + " ids, none of them empty");
    }
    items.forEach(id -> requireLength("items", id, Key.MAX_LENGTH - 1 - user.catalog().length()));
    requireLength("selection", impression.getSelection(), MOST_IN_A_SELECTION_ID);
    requireLength("feed", impression.getFeed(), Key.MAX_LENGTH);
    long stated = millis("timestamp", Objects.requireNonNullElse(impression.getTimestamp(), 0L));
    return new ShownList(
        items.stream().distinct().toList(),
        stated == 0 ? sentAt : Math.min(stated, sentAt),
        stated,
        unlessEmpty(impression.getSelection()),
        unlessEmpty(impression.getFeed()));
  }

  /** Null for text that is empty, as a form sends a field that was not filled. */
  @Internal
  public static @Nullable String unlessEmpty(@Nullable String text) {
    return text == null || text.isEmpty() ? null : text;
  }

  private static void requireLength(String field, @Nullable String text, int most) {
    if (text != null && text.length() > most) {
      throw InvalidValueException.outOfRange(
          field, field + " has " + text.length() + " characters; the most is " + most);
    }
  }

  private static long millis(String field, long millis) {
    // Seconds would read as a day in 1970, so an item would vanish or a like go unheard.
    if (millis >= 1_000_000_000L && millis < 10_000_000_000L) {
      throw InvalidValueException.outOfRange(
          field, field + " " + millis + " looks like seconds; give milliseconds since 1970");
    }
    return millis;
  }

  /** The least time between two periodic selections of the feed. */
  @Internal
  public static Duration interval(Feed feed) {
    return duration("interval", feed.getInterval());
  }

  private static Duration duration(String field, String text) {
    try {
      return Durations.parse(text);
    } catch (IllegalArgumentException e) {
      throw InvalidValueException.outOfRange(field, field + " " + e.getMessage());
    }
  }
}
