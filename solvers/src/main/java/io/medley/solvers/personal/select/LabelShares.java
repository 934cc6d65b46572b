package io.medley.solvers.personal.select;

import io.medley.solvers.filter.LabelFilter;
import io.medley.solvers.objective.Top;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.rank.Ranking;
import io.medley.solvers.personal.retrieve.Query;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The proportions of labels in a user's history, which {@code label-coverage} follows. */
final class LabelShares {
  /** A label whose share is worth less of a place than this gets no candidates of its own. */
  private static final double LEAST_PLACES = 0.1;

  private LabelShares() {}

  /** Each item that the user liked counts once, divided among its labels. */
  static Map<String, Double> of(Query query) {
    Map<String, Double> shares = new HashMap<>();
    for (Profile.Met met : query.profile().items()) {
      int item = met.weight() > 0 ? query.items().find(met.id()) : -1;
      if (item >= 0) {
        List<String> labels = query.items().entry(item).labels().names();
        labels.forEach(label -> shares.merge(label, 1.0 / labels.size(), Double::sum));
      }
    }
    return shares;
  }

  /** Adds the best items of each label, since a shortlist may hold only the user's main taste. */
  static void addBestOfEach(
      GrowingShortlist candidates, Ranking ranking, Map<String, Double> shares, int size) {
    double total = shares.values().stream().mapToDouble(share -> share).sum();
    Query query = ranking.query();
    Map<String, Top> best = new HashMap<>();
    shares.forEach(
        (label, share) -> {
          double places = size * share / total;
          int wanted = 2 * (int) Math.ceil(places);
          if (places >= LEAST_PLACES && query.items().isLarge()) {
            candidates.add(ranking.bestOf(LabelFilter.anyOf(Set.of(label)), wanted));
          } else if (places >= LEAST_PLACES) {
            best.put(label, query.items().top(wanted, Double.NEGATIVE_INFINITY));
          }
        });
    for (int item = 0; item < query.items().size() && !best.isEmpty(); item++) {
      for (String label : query.items().entry(item).labels().names()) {
        Top top = best.get(label);
        if (top != null && ranking.admits(item)) {
          top.offer(item, ranking.relevance(item));
        }
      }
    }
    best.values().forEach(top -> candidates.add(top.drain()));
  }
}
