package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The user's own items whose time has come again, under {@code FeedbackRules#repeatAfter}. */
@Internal
public record RepeatRetriever(ItemIndex items) implements Retriever {
  @Override
  public Evidence retrieve(Query query) {
    Map<Integer, Double> weights = new HashMap<>();
    for (int i = 0; i < query.met().length; i++) {
      int item = query.met()[i];
      if (item >= 0 && query.allows(item) && !query.isBlocked(i)) {
        weights.put(item, query.profile().items().get(i).weight());
      }
    }
    if (weights.isEmpty()) {
      return Evidence.NONE;
    }
    return new Evidence() {
      @Override
      public int[] best(int count) {
        return weights.keySet().stream()
            .sorted(
                Comparator.<Integer>comparingDouble(i -> -score(i)).thenComparing(items::compare))
            .limit(count)
            .mapToInt(item -> item)
            .toArray();
      }

      @Override
      public double score(int item) {
        return weights.getOrDefault(item, 0.0);
      }

      @Override
      public List<Signal> signals() {
        return List.of(Signal.personal("met before", 3, item -> Signal.root(score(item))));
      }

      // Otherwise the reason would be that the item is like itself.
      @Override
      public boolean decides(int item) {
        return weights.containsKey(item);
      }

      @Override
      public @Nullable List<String> because(int item) {
        return decides(item) ? List.of(items.entry(item).id()) : null;
      }
    };
  }
}
