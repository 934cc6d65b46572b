package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.model.AttributeScale;
import io.medley.solvers.personal.model.Fans;
import io.medley.solvers.personal.model.LogSummary;
import io.medley.solvers.personal.model.LongestVectors;
import io.medley.solvers.personal.model.ModelFormat;
import io.medley.solvers.personal.model.Pace;
import io.medley.solvers.personal.model.Popularity;
import io.medley.solvers.personal.model.Scorers;
import io.medley.solvers.personal.model.Vectors;
import io.medley.solvers.personal.pairs.PairCounts;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What was learned of a catalogue: its items' and labels' vectors, the items' popularity, and how
 * to rank. It names no user, and never changes. A model that has just been learned also holds the
 * counts of item pairs in memory. Its bytes leave them out: a service stores its own.
 */
public final class Model {
  /** The number of features that are learned. */
  public static final int DIMENSION = 32;

  /** Knows nothing, so it makes items alike just as far as they share labels. */
  public static final Model EMPTY = ofScale(null);

  /** An item's vector and its users, or a label's mean vector and its items. */
  @Internal
  public record Learned(float[] vector, int count) {}

  /**
   * All that is stored.
   *
   * @param popularity for each of the items
   * @param unliked the items that users have met, none of them with a positive weight
   * @param trending whether recent popularity replaces the items' scores
   */
  @Internal
  public record Parts(
      Map<String, Learned> items,
      Map<String, Learned> labels,
      @Nullable RatingScale scale,
      Map<String, Popularity> popularity,
      Set<String> unliked,
      boolean trending,
      LogSummary summary,
      Fans fans,
      List<AttributeScale> attributes,
      Scorers scorers) {}

  private final Parts parts;
  private final PairCounts counts;
  private final long pairs;
  private final double labelLength;
  private @Nullable LongestVectors longestVectors;

  Model(Parts parts, PairCounts counts) {
    this.parts = parts;
    this.counts = counts;
    pairs = parts.items().values().stream().mapToLong(Learned::count).sum();
    Map<String, Learned> typical = parts.labels().isEmpty() ? parts.items() : parts.labels();
    double[] lengths =
        typical.values().stream()
            .mapToDouble(one -> Vectors.length(one.vector()))
            .sorted()
            .toArray();
    labelLength = lengths.length == 0 ? 1 : Math.max(1e-3, lengths[lengths.length / 2]);
  }

  /** The number of pairs of a user and an item that it was learned from. */
  public long pairs() {
    return pairs;
  }

  /** A model that knows the scale of the ratings and nothing else. */
  @Internal
  public static Model ofScale(@Nullable RatingScale scale) {
    Parts nothing =
        new Parts(
            Map.of(),
            Map.of(),
            scale,
            Map.of(),
            Set.of(),
            false,
            LogSummary.NONE,
            Fans.NONE,
            List.of(),
            Scorers.DEFAULT);
    return new Model(nothing, PairCounts.NONE);
  }

  /** The scale that the ratings were read on; null if there were none. */
  public @Nullable RatingScale scale() {
    return parts.scale();
  }

  @Internal
  public Scorers scorers() {
    return parts.scorers();
  }

  @Internal
  public LogSummary summary() {
    return parts.summary();
  }

  @Internal
  public Pace pace() {
    return parts.summary().pace();
  }

  @Internal
  public List<AttributeScale> attributes() {
    return parts.attributes();
  }

  @Internal
  public Fans fans() {
    return parts.fans();
  }

  /**
   * The item's users, where each counts half for every half-life that has passed.
   *
   * @param halfLife null for the catalogue's, or else one that follows the log's pace
   */
  @Internal
  public double recentUsers(String id, @Nullable Duration halfLife) {
    return halfLife == null
        ? popularity(id).recentUsers()
        : summary().ladder().recentUsers(popularity(id), (double) halfLife.toMillis());
  }

  /** The time of the item's first event; {@link Long#MAX_VALUE} if none is known. */
  @Internal
  public long firstSeen(String id) {
    return popularity(id).firstSeen();
  }

  /**
   * The item with learned features and, unless it has a score, its recent popularity as one. If the
   * model was learned with a half-life, the score is always the item's recent popularity.
   */
  public CatalogItem describe(CatalogItem item) {
    return scored(item, features(item.id(), item.labels()));
  }

  /** The stored form; equal models give equal bytes. */
  public byte[] toBytes() {
    return ModelFormat.write(parts);
  }

  /** Reads what {@link #toBytes} wrote, in this release or an earlier one. */
  public static Model fromBytes(byte[] bytes) {
    return new Model(ModelFormat.read(bytes), PairCounts.NONE);
  }

  /** Whether it changes items that came with this many features. */
  @Internal
  public boolean changes(int dimension) {
    return dimension == 0 || isTrending();
  }

  /** The item's vector, plus its labels' mean, which counts for less the more users it has. */
  @Internal
  public float[] features(String id, List<String> labels) {
    Learned own = parts.items().get(id);
    int users = own == null ? 0 : own.count();
    float[] features = own == null ? new float[DIMENSION] : own.vector().clone();
    for (String label : labels) {
      Learned mean = parts.labels().get(label);
      Vectors.addScaled(
          features,
          1f / labels.size() / (1 + users),
          mean == null ? Vectors.seededBy(label, DIMENSION, labelLength) : mean.vector());
    }
    return features;
  }

  @Internal
  public float @Nullable [] vector(String id) {
    Learned own = parts.items().get(id);
    return own == null ? null : own.vector();
  }

  @Internal
  public Popularity popularity(String id) {
    return parts.popularity().getOrDefault(id, Popularity.NONE);
  }

  @Internal
  public synchronized LongestVectors longestVectors() {
    if (longestVectors == null) {
      longestVectors = LongestVectors.of(parts.items());
    }
    return longestVectors;
  }

  @Internal
  public int users(String id) {
    return popularity(id).users();
  }

  /** How many items have from so many to so many users. */
  @Internal
  public long itemsWithUsers(int fewest, int most) {
    return parts.items().values().stream()
        .filter(item -> item.count() >= fewest && item.count() <= most)
        .count();
  }

  /** Whether users have met the item, and none of them has liked it. */
  @Internal
  public boolean isUnliked(String id) {
    return parts.unliked().contains(id);
  }

  @Internal
  public boolean isTrending() {
    return parts.trending();
  }

  @Internal
  public PairCounts counts() {
    return counts;
  }

  Model with(Scorers scorers) {
    return new Model(
        new Parts(
            parts.items(),
            parts.labels(),
            parts.scale(),
            parts.popularity(),
            parts.unliked(),
            parts.trending(),
            parts.summary(),
            parts.fans(),
            parts.attributes(),
            scorers),
        counts);
  }

  /** The score that {@link #describe} gives an item that came with this one, or NaN for none. */
  @Internal
  public double score(String id, double given) {
    return isTrending() || Double.isNaN(given) ? popularity(id).recentUsers() : given;
  }

  private CatalogItem scored(CatalogItem item, float[] features) {
    double score = score(item.id(), Objects.requireNonNullElse(item.score(), Double.NaN));
    return item.withFeatures(features).withScore(score);
  }
}
