package io.medley.solvers.personal;

import io.medley.solvers.personal.Profile.Met;
import io.medley.solvers.similarity.Projections;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Scores every item by its dot product with the user's taste, which is the weighted sum of the
 * vectors of the items that they have met. The items' own scores settle close calls. The vectors
 * are either the learned factors or the content: the features that came with the items.
 */
final class TasteRetriever implements Retriever {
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

  /** The two signals' name, and their weights until those are learned. */
  private record Kind(String name, double recentWeight, double lastingWeight) {}

  private final Kind kind;
  private final ItemVectors vectors;
  private final float[] ownScores;

  /** What each vector is multiplied by. */
  private final float[] factors;

  /** The vector, ready to add, of an item that has left the catalogue. */
  private final Function<String, float @Nullable []> departed;

  private TasteRetriever(
      Kind kind,
      ItemVectors vectors,
      ItemIndex items,
      float[] factors,
      Function<String, float @Nullable []> departed) {
    this.kind = kind;
    this.vectors = vectors;
    this.factors = factors;
    this.departed = departed;
    ownScores = items.normalizedScores();
  }

  /** Supplied vectors are normalised. */
  static Retriever ofContent(ItemIndex items) {
    if (!items.hasContent()) {
      return query -> Evidence.NONE;
    }
    ItemVectors vectors = items.vectors();
    return new TasteRetriever(
        new Kind("content", 5, 0), vectors, items, vectors.inverseNorms(), id -> null);
  }

  /** Learned vectors keep their relative lengths, which grow with popularity. The longest is 1. */
  static Retriever ofFactors(ItemIndex items) {
    Model model = items.model();
    if (items.hasContent() && model.pairs() < FEWEST_PAIRS) {
      return query -> Evidence.NONE;
    }
    ItemVectors vectors = items.hasContent() ? ItemVectors.learned(items) : items.vectors();
    float smallest = Float.MAX_VALUE;
    for (float inverse : vectors.inverseNorms()) {
      smallest = inverse > 0 ? Math.min(smallest, inverse) : smallest;
    }
    float factor = smallest == Float.MAX_VALUE ? 1 : smallest;
    float[] factors = new float[items.size()];
    Arrays.fill(factors, factor);
    boolean usable = vectors.space().dimension() == Model.DIMENSION;
    return new TasteRetriever(
        new Kind("factors", 1, 1.5),
        vectors,
        items,
        factors,
        id -> usable ? Vectors.scaled(model.vector(id), factor) : null);
  }

  @Override
  public Evidence retrieve(Query query) {
    float[] recent = new float[vectors.space().dimension()];
    float[] lasting = new float[recent.length];
    boolean likesAny = false;
    for (int i = 0; i < query.met().length; i++) {
      Met met = query.profile().items().get(i);
      int item = query.met()[i];
      float[] vector = item >= 0 ? vectors.get(item) : departed.apply(met.id());
      if (vector != null) {
        double weight = met.weight() * (item >= 0 ? factors[item] : 1);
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

    Taste(Query query, float[] recent, float[] lasting, float share) {
      this.query = query;
      this.recent = recent;
      this.lasting = lasting;
      this.share = share;
    }

    @Override
    public int[] best(int count) {
      float[] scores = ownScores.clone();
      if (Vectors.length(recent) > 0) {
        float[] dots = Projections.dots(vectors.space(), recent);
        int[] slots = vectors.space().slots();
        for (int item = 0; item < scores.length; item++) {
          scores[item] += share * (dots[slots[item]] * factors[item]);
        }
      }
      return query.best(scores, count, Double.NEGATIVE_INFINITY);
    }

    @Override
    public double score(int item) {
      return ownScores[item] + share * (Vectors.dot(recent, vectors.get(item)) * factors[item]);
    }

    @Override
    public List<Signal> signals() {
      return List.of(
          Signal.personal("recent " + kind.name(), kind.recentWeight(), i -> cosine(recent, i)),
          Signal.personal("lasting " + kind.name(), kind.lastingWeight(), i -> cosine(lasting, i)));
    }

    @Override
    public List<String> because(int item) {
      float[] own = vectors.get(item);
      int[] met = query.met();
      return query.strongest(
          Math.min(MOST_ITEMS_EXPLAINING, met.length),
          i -> met[i] < 0 ? 0 : query.profile().items().get(i).weight() * cosine(own, met[i]));
    }

    private double cosine(float[] direction, int item) {
      return Vectors.dot(direction, vectors.get(item)) * vectors.inverseNorms()[item];
    }
  }
}
