package io.medley.app.select;

import io.medley.embedders.Markup;
import io.medley.embedders.Readability;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.search.SearchIndex;
import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Learner;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.Request;
import io.medley.solvers.selection.CostCheck;
import io.medley.solvers.selection.UnmatchedOptions;
import io.medley.tables.FeaturePlan;
import io.medley.tables.FeedbackSource;
import io.medley.tables.FeedbackSummary;
import io.medley.tables.FileOptions;
import io.medley.tables.ItemSource;
import io.medley.tables.Printable;
import io.medley.tables.Progress;
import io.medley.topology.Conversions;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;
import org.jspecify.annotations.Nullable;

/** The items and ratings of files, in memory, for the commands that work without Kafka. */
public final class Library {
  private final PrintWriter notes;
  private final FeaturePlan features;
  private final ItemSource source;
  private final @Nullable FeedbackSource ratings;
  private final LearnedCatalog catalog;
  private final Map<String, Item> shown = new HashMap<>();
  private final Map<String, String> descriptions = new HashMap<>();
  private @Nullable SearchIndex index;

  /**
   * Works out what the files hold, and says so in the notes.
   *
   * @param ratingsFile ratings to use in place of any that come with the items
   * @param embed the value of {@code --embed}, if that was given
   */
  public Library(
      Path path,
      @Nullable Path ratingsFile,
      FileOptions options,
      @Nullable String embed,
      int audienceLimit,
      PrintWriter notes) {
    this.notes = notes;
    features =
        FeaturePlan.forSelecting(
            ItemSource.open(path, ratingsFile, options), options, embed, notes);
    source = features.items();
    if (features.learnsDespiteText()) {
      notes.println(FeaturePlan.LEARNED_DESPITE_TEXT);
    }
    ratings = source.feedback().orElse(null);
    if (ratings != null && !ratings.description().equals(source.description())) {
      notes.println(ratings.description());
    }
    catalog = new LearnedCatalog(audienceLimit);
    catalog.sent().noteEmbeddedVectors(features.embedsHere());
  }

  /** Whether there are ratings to read. */
  public boolean hasRatings() {
    return ratings != null;
  }

  boolean hasFeatures() {
    return source.dimension() > 0;
  }

  /** Reads the items, and warns of the labels and ids in the options that none of them has. */
  public LearnedCatalog readItems(Options options, Consumer<String> warnings) {
    List<String> read;
    try (features;
        Progress progress = Progress.bar(features.embedsHere() ? "embedding" : "reading")) {
      read = source.read(progress, this::add).warnings();
    }
    read.forEach(this::warn);
    UnmatchedOptions.in(catalog.sent(), options)
        .warnings(option -> FeedFlag.nameOf(option.name()))
        .forEach(warnings);
    CostCheck.require(catalog.sent().snapshot(), options);
    return catalog;
  }

  /** Reads the feedback by these rules, in place of the defaults. */
  @Internal
  public void follow(FeedbackRules rules) {
    catalog.follow(rules);
  }

  /** Each user's history. Rows without a time count as having happened in the file's order. */
  public Map<String, History> readHistories(int limit) {
    // Where items may return, such rows have just happened, as they would have after a load.
    long start = catalog.rules().repeatAfter() == null ? 0 : System.currentTimeMillis();
    Map<String, History> histories = new HashMap<>();
    readReactions(row -> start + row)
        .forEach((user, all) -> histories.put(user, History.of(all, limit, catalog.rules())));
    return histories;
  }

  /** Each user's reactions in the file's order. Rows without a time get the unknown time. */
  @Internal
  public Map<String, List<Reaction>> readReactions() {
    return readReactions(row -> Reaction.UNKNOWN_TIME);
  }

  private Map<String, List<Reaction>> readReactions(LongUnaryOperator timeOfRow) {
    Map<String, List<Reaction>> arrivals = new HashMap<>();
    Map<String, String> ids = new HashMap<>();
    FeedbackSummary summary = new FeedbackSummary();
    long[] row = {0};
    boolean[] anyTime = {false};
    List<String> read;
    try (Progress progress = Progress.bar("reading ratings")) {
      read =
          Objects.requireNonNull(ratings)
              .read(
                  progress,
                  (user, feedback) -> {
                    // One copy of each id, which would otherwise be most of the memory.
                    feedback.setItem(ids.computeIfAbsent(feedback.getItem(), id -> id));
                    long time = timeOfRow.applyAsLong(row[0]++);
                    Reaction reaction = Conversions.reaction(new Key("file", user), feedback, time);
                    anyTime[0] |= feedback.getTimestamp() != null;
                    summary.add(reaction);
                    arrivals.computeIfAbsent(user, unused -> new ArrayList<>()).add(reaction);
                  })
              .warnings();
    }
    if (catalog.rules().halfLife() != null && !anyTime[0]) {
      throw new IllegalArgumentException(
          "--half-life needs times, and the ratings have none; see --timestamp-column");
    }
    notes.println(summary.describe(catalog.rules()));
    if (hasOwnItems()) {
      read.forEach(this::warn);
    }
    summary.warnings(catalog.rules()).forEach(this::warn);
    checkIds(ids.keySet());
    return arrivals;
  }

  /** Learns what the service would. */
  public Model learnFrom(Map<String, History> histories) {
    Model model =
        Learner.learn(Interactions.of(histories, catalog.rules()), catalog.sent().snapshot());
    catalog.use(model);
    return model;
  }

  /**
   * The request as a search for this text. Call it before the items are read, which closes their
   * embedder, and keeps their descriptions only if they are to be searched.
   */
  Request searching(Request request, String text) {
    Request byWords = request.keywords(index().keywords(text, Readability::isEnglish));
    float[] vector = features.vectorOfQuery(text);
    return vector == null ? byWords : byWords.query(vector);
  }

  /** It is in the heap, so it needs no closing. */
  SearchIndex index() {
    if (index == null) {
      index = SearchIndex.inMemory(descriptions::get);
    }
    return index;
  }

  Catalog items() {
    return catalog.sent();
  }

  /** The title and the URL of an item. */
  Item shown(String id) {
    return Objects.requireNonNull(shown.get(id));
  }

  /** The item's title; its id if it has none, or is not among the items. */
  String nameOf(String id) {
    Item item = shown.get(id);
    return item == null || item.getTitle().isEmpty() ? id : item.getTitle();
  }

  /** Tells the person at the terminal. */
  public void warn(String warning) {
    notes.println("warning: " + Printable.of(warning));
  }

  private void checkIds(Set<String> rated) {
    if (!rated.isEmpty() && rated.stream().noneMatch(catalog.sent()::contains)) {
      throw new IllegalArgumentException(
          "no rating names any of the items; their ids must match. The feedback names "
              + Printable.quoted(Collections.min(rated))
              + ", for one; see --id-column and --item-column");
    }
  }

  /** False where the items are only the ratings' ids, so that both passes read one file. */
  private boolean hasOwnItems() {
    return !Objects.requireNonNull(ratings).description().equals(source.description());
  }

  private void add(String id, Item item) {
    catalog.put(Conversions.catalogItem(id, item));

    Item titleAndUrl = new Item();
    titleAndUrl.setTitle(item.getTitle());
    titleAndUrl.setUrl(item.getUrl());
    shown.put(id, titleAndUrl);
    if (index != null && item.getDescription() != null) {
      descriptions.put(id, Markup.strip(item.getDescription()));
    }
  }
}
