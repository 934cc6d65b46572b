package io.medley.solvers.personal.rank;

import io.medley.solvers.InvalidValueException;
import io.medley.solvers.RankBy;
import io.medley.solvers.personal.rank.Strategy.Source;
import io.medley.solvers.personal.retrieve.Evidence;
import io.medley.solvers.personal.retrieve.ItemIndex;
import io.medley.solvers.personal.retrieve.Query;
import io.medley.solvers.personal.retrieve.QueryRetriever;
import io.medley.solvers.personal.retrieve.Retriever;
import io.medley.solvers.personal.retrieve.TasteRetriever;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The sources of a request that has a subject: a query, or the items of {@code like}. The subject
 * decides which items qualify. The user's taste and the items' standing only order those.
 */
final class SubjectSources {
  /** The most that a taste adds to the logarithm of an item's relevance, or takes from it. */
  private static final double MOST_FOR_TASTE = 1;

  /** The sum of a user's signals at which three quarters of that are reached. */
  private static final double STRONG_TASTE = 4;

  /** Of equally linked items the better known come first, but a far better link beats fame. */
  private static final double FOR_USERS = 0.15;

  private static final double FOR_SCORE = 0.5;
  private static final double FOR_CLICK_RATE = 0.25;

  private SubjectSources() {}

  /** The ways in which an item can be tied to a query's profile, as far as they count here. */
  static List<Source> like(ItemIndex items, RankBy by) {
    List<Source> sources = new ArrayList<>();
    if (by != RankBy.SIMILAR) {
      sources.add(new Source("pairs", 1, unused -> FanLink::new));
    }
    if (by != RankBy.TOGETHER) {
      sources.add(new Source("labels", 0.5, unused -> LabelLink::new));
      if (items.hasContent()) {
        sources.add(new Source("content", 1, unused -> ContentLink::new));
      }
      if (items.model().pairs() > 0 && TasteRetriever.hasFactors(items)) {
        sources.add(new Source("factors", 0.25, unused -> FactorLink::new));
      }
    }
    sources.add(standing(items));
    return sources;
  }

  /** The matches of a search text. */
  static List<Source> search(ItemIndex items, Retriever matches) {
    Source query = new Source("query", 1, unused -> matches);
    if (items.rates().isEmpty()) {
      return List.of(query, standing(items));
    }
    Source clicks =
        ordering("clicks", item -> FOR_CLICK_RATE * items.rates().standing(items.entry(item).id()));
    return List.of(query, standing(items), clicks);
  }

  /** Nearness to a query's vector, on the page after these items. */
  static List<Source> query(ItemIndex items, float[] direction, int[] shown) {
    if (!items.hasContent() || direction.length != items.vectors().dimension()) {
      throw InvalidValueException.outOfRange(
          "query", "query has " + direction.length + " features, which the items do not have");
    }
    Retriever matches = new QueryRetriever(items.content(), direction, shown);
    return List.of(new Source("query", 1, unused -> matches));
  }

  /** How well each item suits the user whose query this is, within bounds. */
  static Source taste(Retrieval usual, Query user) {
    IntToDoubleFunction fit = LearnedRanker.fit(user, usual.evidence(user));
    return ordering(
        "taste", item -> MOST_FOR_TASTE * StrictMath.tanh(fit.applyAsDouble(item) / STRONG_TASTE));
  }

  private static Source standing(ItemIndex items) {
    float[] users = items.users();
    return ordering(
        "standing",
        item ->
            FOR_USERS * StrictMath.log1p(users[item]) + FOR_SCORE * items.suppliedScores()[item]);
  }

  /** A source that offers no item and is no item's reason. */
  private static Source ordering(String name, IntToDoubleFunction score) {
    Evidence evidence =
        new Evidence() {
          @Override
          public int[] best(int count) {
            return new int[0];
          }

          @Override
          public double score(int item) {
            return score.applyAsDouble(item);
          }
        };
    return new Source(name, 0, unused -> query -> evidence);
  }
}
