package io.medley.solvers;

import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.similarity.Similarity;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Random items with the awkward cases mixed in: copies, zero vectors, ties and no labels. */
public final class RandomItems {
  public static final List<String> LABELS = List.of("a", "b", "s:1", "s:2");

  private RandomItems() {}

  public static List<CatalogItem> of(Random random, int count, int dimension) {
    boolean scored = random.nextBoolean();
    List<CatalogItem> items = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      CatalogItem item = one(random, String.valueOf(i), dimension);
      if (i > 0 && random.nextInt(8) == 0) {
        item = CatalogItem.of(item.id(), item.labels(), items.get(random.nextInt(i)).features());
      }
      Double score =
          scored && random.nextInt(8) > 0 ? Double.valueOf(random.nextInt(20) - 10) : null;
      items.add(item.withScore(score).withCost(random.nextInt(5) / 2.0));
    }
    return items;
  }

  public static CatalogItem one(Random random, String id, int dimension) {
    float[] features = new float[dimension];
    boolean zero = random.nextInt(15) == 0;
    for (int d = 0; d < dimension && !zero; d++) {
      features[d] = (float) (random.nextGaussian() + 0.3);
    }
    return CatalogItem.of(
        id, LABELS.stream().filter(label -> random.nextInt(3) == 0).toList(), features);
  }

  public static Similarity similarity(Random random) {
    return random.nextBoolean()
        ? Similarity.cosine()
        : Similarity.expDistance(0.1 + random.nextDouble());
  }
}
