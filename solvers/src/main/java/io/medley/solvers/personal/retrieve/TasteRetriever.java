package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.Model;
import io.medley.solvers.personal.feedback.Profile.Met;
import io.medley.solvers.personal.model.Vectors;
import io.medley.solvers.personal.retrieve.PairGraph.Links;
import io.medley.solvers.similarity.Similarity;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Scores an item by its dot product with the user's taste, which is the weighted sum of the vectors
 * of the items that they have met. The items' own scores settle close calls. The vectors are either
 * the learned factors or the content: the features that came with the items.
 */
@Internal
public final class TasteRetriever implements Retriever {
  /** An item counts half when the user has met this many since, and a third after twice that. */
  private static final double HALF_AGE = 5;

  private static final double LASTING_HALF_AGE = 50;

  /** What the items' own scores count for beside a taste, where each runs up to 1. */
  private static final float SCORE_SHARE = 0.02f;

  /** What a taste of dislikes alone counts for. It says what to avoid, but not what to show. */
  private static final float DISLIKES_SHARE = 0.5f;

  /** Beside content, factors from less feedback than this would only add noise. */
  private static final int FEWEST_PAIRS = 1_000;

  private static final int MOST_ITEMS_EXPLAINING = 30;

  /** From this cosine, a taste is an item's reason even where no liked item can be named. */
  private static final double LEAST_FOR_A_REASON = 0.4;

  /** The signals' name, and their weights until those are learned. */
  private record Kind(String name, double recentWeight, double lastingWeight) {}

  private static final Kind CONTENT = new Kind("content", 5, 0);
  private static final Kind FACTORS = new Kind("factors", 1, 1.5);

  private final Kind kind;
  private final VectorSearch search;
  private final ItemVectors vectors;

  /** The vector, ready to add, of an item that has left the catalogue. */
  private final Function<String, float @Nullable []> departed;

  private TasteRetriever(
      Kind kind, VectorSearch search, Function<String, float @Nullable []> departed) {
    this.kind = kind;
    this.search = search;
    this.departed = departed;
    vectors = search.vectors();
  }

  public static Retriever ofContent(ItemIndex items) {
    if (!items.hasContent()) {
      return query -> Evidence.NONE;
    }
    Retriever byDirection = new TasteRetriever(CONTENT, items.content(), id -> null);
    return query ->
        query.similarity() instanceof Similarity.Cosine
            ? byDirection.retrieve(query)
            : new DistanceEvidence(query, "recent " + CONTENT.name(), CONTENT.recentWeight());
  }

  /** Whether the learned vectors are of use. */
  public static boolean hasFactors(ItemIndex items) {
    return !items.hasContent() || items.model().pairs() >= FEWEST_PAIRS;
  }

  public static Retriever ofFactors(ItemIndex items) {
    Model model = items.model();
    if (!hasFactors(items)) {
      return query -> Evidence.NONE;
    }
    FactorSearch search = items.factors();
    boolean usable = search.vectors().dimension() == Model.DIMENSION;
    return new TasteRetriever(
        FACTORS, search, id -> usable ? Vectors.scaled(model.vector(id), search.scale()) : null);
  }

  @Override
  public Evidence retrieve(Query query) {
    float[] recent = new float[vectors.dimension()];
    float[] lasting = new float[recent.length];
    boolean likesAny = false;
    for (int i = 0; i < query.met().length; i++) {
      Met met = query.profile().items().get(i);
      int item = query.met()[i];
      float[] vector = item >= 0 ? vectors.get(item) : departed.apply(met.id());
      if (vector != null) {
        double weight = met.weight() * (item >= 0 ? search.scale(item) : 1);
        Vectors.addScaled(recent, (float) (weight / (1 + met.age() / HALF_AGE)), vector);
        Vectors.addScaled(lasting, (float) (weight / (1 + met.age() / LASTING_HALF_AGE)), vector);
        likesAny |= met.weight() > 0;
      }
    }
    Vectors.normalize(recent);
    Vectors.normalize(lasting);
    return new Taste(query, recent, lasting, likesAny ? 1 / SCORE_SHARE : DISLIKES_SHARE);
  }

  /** One user's tastes, each of length 1 or 0. */
  private final class Taste implements Evidence {
    private final Query query;
    private final float[] recent;
    private final float[] lasting;
    private final float share;

    /** The links of the items that explain; found when the first reason needs them. */
    private Links @Nullable [] links;

    Taste(Query query, float[] recent, float[] lasting, float share) {
      this.query = query;
      this.recent = recent;
      this.lasting = lasting;
      this.share = share;
    }

    @Override
    public int[] best(int count) {
      int[] found =
          Vectors.length(recent) > 0 ? search.best(query, recent, 1 / share, count) : new int[0];
      if (found.length == count) {
        return found;
      }
      // In a large catalogue, a search misses the items that have no vector to speak of.
      int[] others = query.items().byScore().best(query, count);
      return IntStream.concat(Arrays.stream(found), Arrays.stream(others))
          .distinct()
          .limit(count)
          .toArray();
    }

    @Override
    public double score(int item) {
      float fit = Vectors.dot(recent, vectors.get(item)) * search.scale(item);
      return query.items().normalizedScores()[item] + share * fit;
    }

    @Override
    public List<Signal> signals() {
      return List.of(
          Signal.personal("recent " + kind.name(), kind.recentWeight(), i -> cosine(recent, i)),
          Signal.personal("lasting " + kind.name(), kind.lastingWeight(), i -> cosine(lasting, i)));
    }

    @Override
    public @Nullable List<String> because(int item) {
      int count = Math.min(MOST_ITEMS_EXPLAINING, query.met().length);
      if (kind.equals(CONTENT)) {
        return Nearness.of(query, count).alike(item);
      }
      // Without users, an item's vector is only that of its labels.
      ItemIndex items = query.items();
      if (items.model().users(items.entry(item).id()) == 0) {
        return null;
      }
      List<String> withCommonFans =
          query.supporters(item, count, place -> throughFans(place, item, count));
      if (withCommonFans != null) {
        return withCommonFans;
      }
      return Math.max(cosine(recent, item), cosine(lasting, item)) >= LEAST_FOR_A_REASON
          ? List.of()
          : null;
    }

    /** How near the profile's item is to this one, if somebody is known to have liked both. */
    private double throughFans(int place, int item, int count) {
      Links[] known = links;
      if (known == null) {
        known = new Links[count];
        Arrays.setAll(known, each -> query.items().pairs().ofMet(query, each));
        links = known;
      }
      int met = query.met()[place];
      return met < 0 || known[place].strengthTo(item) == 0
          ? 0
          : query.profile().items().get(place).weight() * cosine(vectors.get(item), met);
    }

    private double cosine(float[] direction, int item) {
      return vectors.cosine(direction, item);
    }
  }
}
