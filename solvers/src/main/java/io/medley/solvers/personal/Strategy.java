package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A named way to recommend: where candidates come from, and how they are ranked. To add one, write
 * its {@link Retriever} or {@link Ranker}, and give it a line in {@link #ALL}.
 *
 * @param retrievers each makes a retriever for a snapshot's items
 */
@Internal
public record Strategy(
    String name, List<Function<ItemIndex, Retriever>> retrievers, Ranker ranker) {

  /** The first is the one that {@code select}, {@code evaluate} and feeds use unless told more. */
  public static final List<Strategy> ALL =
      List.of(Strategy.of("taste", TasteRetriever::new), Strategy.of("score", ScoreRetriever::new));

  /** The first of {@link #ALL}. */
  public static final Strategy DEFAULT = ALL.get(0);

  /** Ranks by one retriever's own scores. */
  public static Strategy of(String name, Function<ItemIndex, Retriever> retriever) {
    return new Strategy(name, List.of(retriever), new WeightedSum(1));
  }

  /** The one of {@link #ALL} that has this name. */
  public static Strategy named(String name) {
    for (Strategy strategy : ALL) {
      if (strategy.name.equals(name)) {
        return strategy;
      }
    }
    throw InvalidValueException.unknownName(
        "recommender", name, ALL.stream().map(Strategy::name).collect(Collectors.joining(", ")));
  }
}
