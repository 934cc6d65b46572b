package io.medley.topology.view;

import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Selection;
import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.Pins;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.Keywords;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.Request;
import io.medley.solvers.selection.CostCheck;
import io.medley.solvers.selection.RuleCheck;
import io.medley.solvers.selection.StillValid;
import io.medley.topology.Conversions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.jspecify.annotations.Nullable;

/**
 * Answers requests about one catalogue, on the caller's thread. The shared index may be a little
 * out of date, so each chosen item is checked against the store.
 */
@Internal
public final class CatalogRequests {
  /** After so many answers that held a changed item, the next comes from a new index. */
  private static final int TRIES_ON_ONE_INDEX = 3;

  private static final int MOST_TRIES = 8;

  /**
   * One page.
   *
   * @param hasMore whether any candidate is left for another
   */
  public record Answer(Selection selection, boolean hasMore) {}

  /**
   * How far the catalogue's reads have caught up with the records that it has taken in.
   *
   * @param revision grows with each change to the catalogue
   * @param served requests see at least this revision
   * @param owed how many shared sets are owed at once, and how many items a vector
   * @param versions of each feed's shared set; 0 before its first
   * @param personal the feeds that keep a set for each user
   * @param repeats whether items that a user has met may return
   * @param repeating the feeds in which they may, whatever the catalogue says
   * @param split whether the catalogue has been split
   * @param viewMark a view that has read it shows all these changes; null without views
   */
  public record Progress(
      long revision,
      long served,
      int owed,
      Map<String, Long> versions,
      List<String> personal,
      boolean repeats,
      List<String> repeating,
      boolean split,
      @Nullable Mark viewMark) {
    /** That of a catalogue which does not exist. */
    public static final Progress NONE =
        new Progress(0, 0, 0, Map.of(), List.of(), false, List.of(), false, null);

    /** An instance of an earlier release sends no such feeds. */
    public Progress {
      repeating = Objects.requireNonNullElse(repeating, List.of());
    }
  }

  /** A catalogue on its shard, or a view of one, as any thread may read it. */
  public interface Source {
    String name();

    int itemCount();

    /** Grows with each change. */
    long revision();

    RequestIndex requestIndex();

    /** Looks at the catalogue as it is now. */
    RequestIndex.Taken take();

    /** The definition of a feed, or null. */
    @Nullable Feed feed(String name);

    /** The item as it is stored now, or null. */
    @Nullable Item item(String id);

    /** The item's description as it is stored now, or null. */
    @Nullable String description(String id);

    /** The vector of a search text, from the embedder of the items' text; null if there is none. */
    float @Nullable [] embed(String text);
  }

  private final Source catalog;
  private final SearchIndexes indexes;

  public CatalogRequests(Source catalog, SearchIndexes indexes) {
    this.indexes = indexes;
    this.catalog = catalog;
  }

  public Source source() {
    return catalog;
  }

  /**
   * The request as a search for this text. While the catalogue's keyword index is being built it
   * goes by meaning alone, and is null for a catalogue that is not embedded from text.
   */
  public @Nullable Request searching(Request request, String text) {
    Keywords keywords = indexes.keywords(catalog, text);
    float[] vector = catalog.embed(text);
    if (vector == null) {
      return keywords == null ? null : request.keywords(keywords);
    }
    return request
        .keywords(keywords == null ? items -> new NoKeywordsYet() : keywords)
        .query(vector);
  }

  /** Chooses a set, and names it after the feed. */
  public Answer answer(String feed, Options options, Request request) {
    List<String> changed = new ArrayList<>();

    for (int tries = 1; tries <= MOST_TRIES; tries++) {
      long leastRevision = tries > TRIES_ON_ONE_INDEX ? catalog.revision() : 0;
      if (leastRevision > 0) {
        changed.clear();
      }
      Recommender indexed = catalog.requestIndex().get(leastRevision, catalog::take);
      CostCheck.require(indexed.items(), options);
      RuleCheck.require(indexed.items().overview(), options);
      Solution solution = indexed.with(Pins.excluding(options, changed)).recommend(request);
      Map<String, Item> items = new HashMap<>();
      StillValid validity = new StillValid(options, id -> current(id, indexed, items));
      List<String> outdated = validity.outdated(solution.picks());
      changed.addAll(outdated);
      if (outdated.isEmpty() && validity.keepsSetRules(solution.picks())) {
        Selection selection =
            Conversions.selection(
                new Key(catalog.name(), feed),
                options,
                solution,
                id -> Objects.requireNonNull(items.get(id)));
        Conversions.fromCandidatesOf(selection, indexed.items().size());
        Conversions.warnFirst(selection, indexed.with(options).unmatched().warnings());
        return new Answer(selection, solution.hasMore());
      }
    }
    throw new InvalidStateStoreException("the chosen items keep changing");
  }

  /** The item as it is stored, which is noted in the map, with the vector that the index has. */
  private @Nullable CatalogItem current(String id, Recommender indexed, Map<String, Item> items) {
    Item stored = items.computeIfAbsent(id, catalog::item);
    if (stored == null) {
      return null;
    }

    return Conversions.catalogItem(id, stored).withFeatures(indexed.vectorOf(id));
  }
}
