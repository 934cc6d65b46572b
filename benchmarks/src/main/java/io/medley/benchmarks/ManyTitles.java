package io.medley.benchmarks;

import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.LearnedCatalog;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.model.Vectors;
import io.medley.solvers.similarity.Projections;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;

/**
 * A large catalogue that is spread as real embeddings are, and its users. An item is a real title's
 * vector, plus 0.7 of another's, plus noise. This class uses only what the release has.
 */
final class ManyTitles {
  /** The label that one item in a thousand has. */
  static final String RARE = "rare";

  private static final int GENRES = 20;
  private static final int HISTORY = 20;
  private static final int FAVOURITES = 3;

  final LearnedCatalog catalog = new LearnedCatalog(Catalog.DEFAULT_AUDIENCE_LIMIT);

  private final float[][] titles;
  private final SplittableRandom random = new SplittableRandom(1);
  private final int[] ids;
  private int nextId;

  ManyTitles(float[][] titles, int items) {
    this.titles = titles;
    ids = new int[items];
    for (int place = 0; place < items; place++) {
      add(place);
    }
  }

  /** Deletes a random item and inserts a new one, which it returns. */
  CatalogItem replaceOne() {
    int place = random.nextInt(ids.length);
    catalog.remove("item" + ids[place]);
    return add(place);
  }

  /** The vectors that the users' tastes point along, of length 1. */
  List<float[]> tastes(int count) {
    List<float[]> tastes = new ArrayList<>();
    for (int user = 0; user < count; user++) {
      float[] sum = new float[Embeddings.DIMENSION];
      for (String id : liked(user)) {
        Vectors.addScaled(sum, 1, Objects.requireNonNull(catalog.sent().get(id)).features());
      }
      tastes.add(Projections.unit(sum));
    }
    return tastes;
  }

  List<History> users(int count) {
    List<History> users = new ArrayList<>();
    for (int user = 0; user < count; user++) {
      List<Reaction> likes = new ArrayList<>();
      for (String id : liked(user)) {
        likes.add(new Reaction(id, Reaction.Kind.LIKE, 0, likes.size() + 1));
      }
      users.add(History.of(likes, History.DEFAULT_LIMIT));
    }
    return users;
  }

  /** Every second user likes items near three titles, and the others like any items at all. */
  private List<String> liked(int user) {
    int[] favourites = random.ints(FAVOURITES, 0, titles.length).toArray();
    List<String> liked = new ArrayList<>();
    for (int time = 1; time <= HISTORY; time++) {
      int near = favourites[time % FAVOURITES];
      int place =
          user % 2 == 0
              ? near + titles.length * random.nextInt(ids.length / titles.length)
              : random.nextInt(ids.length);
      liked.add("item" + ids[place]);
    }
    return liked;
  }

  private CatalogItem add(int place) {
    ids[place] = nextId++;
    int title = place % titles.length;
    float[] features = titles[title].clone();
    float[] other = titles[random.nextInt(titles.length)];
    for (int d = 0; d < features.length; d++) {
      features[d] += 0.7f * other[d] + 0.05f * (random.nextFloat() - 0.5f);
    }
    String second = random.nextInt(1_000) == 0 ? RARE : "genre" + random.nextInt(GENRES);
    CatalogItem item =
        CatalogItem.of("item" + ids[place], List.of("genre" + title % GENRES, second), features);
    catalog.put(item);
    return item;
  }
}
