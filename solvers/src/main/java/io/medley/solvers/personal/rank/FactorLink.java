package io.medley.solvers.personal.rank;

import io.medley.solvers.personal.retrieve.FactorSearch;
import io.medley.solvers.personal.retrieve.ItemVectors;
import io.medley.solvers.personal.retrieve.Query;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Ties an item to a subject that has the same kind of audience, by their learned vectors. */
final class FactorLink extends Link {
  private static final double WEIGHT = 2;
  private static final double LEAST = 0.5;

  /** The vector of an item with so few users is half trusted. */
  private static final double FEW_USERS = 10;

  private final FactorSearch search;
  private final float[] users;
  private final double[] trust;

  FactorLink(Query query) {
    super(query, WEIGHT, LEAST);
    search = query.items().factors();
    users = query.items().users();
    trust = Arrays.stream(query.met(), 0, places).mapToDouble(this::trust).toArray();
  }

  @Override
  double strength(int place, int item) {
    if (trust[place] == 0) {
      return 0;
    }
    ItemVectors vectors = search.vectors();
    int met = query.met()[place];
    double cosine = vectors.cosine(vectors.get(met), item) * vectors.inverseLength(met);
    return Math.max(0, cosine) * Math.sqrt(trust[place] * trust(item));
  }

  @Override
  int[] best(int place, int count) {
    return trust[place] == 0
        ? new int[0]
        : search.best(query, search.direction(query.met(), only(place)), 0, count);
  }

  /** It names no item, since the two need have no fan in common. */
  @Override
  public @Nullable List<String> because(int item) {
    return links(item) ? List.of() : null;
  }

  private double trust(int item) {
    return item < 0 ? 0 : users[item] / (users[item] + FEW_USERS);
  }
}
