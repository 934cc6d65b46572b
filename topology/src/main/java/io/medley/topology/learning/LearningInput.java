package io.medley.topology.learning;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.RatingScale;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.solvers.personal.feedback.RatingCensus;
import io.medley.solvers.threads.Cancellation;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Where a {@link ModelTrainer} gets its catalogue's feedback. It is for the stream thread. */
@Internal
public interface LearningInput {
  /** False if there is known to be no feedback. */
  boolean mayHaveAny();

  /** The feedback for one run; or null while it is being fetched, to be asked for again. */
  @Nullable Reactions fetch();

  /** Stored reactions, for any thread to read. */
  interface Reactions {
    /**
     * Reads entries of {@link Histories}, by {@code pseudonym/item}, while the reader returns true.
     */
    void scan(BiPredicate<String, byte[]> reader);

    /**
     * The learner's input.
     *
     * @param likelyScale if the rules name no scale and the ratings bear this one out, one pass
     *     will do
     */
    default Interactions interactions(FeedbackRules rules, @Nullable RatingScale likelyScale) {
      FeedbackRules tried = rules.orScale(likelyScale);
      RatingCensus census = new RatingCensus();
      Interactions all = read(tried, census);
      FeedbackRules found = rules.orScale(census.scale());
      return found.equals(tried) ? all : read(found, new RatingCensus());
    }

    /**
     * The census takes the same entries under any rules, so the scale does not depend on the guess.
     */
    private Interactions read(FeedbackRules rules, RatingCensus census) {
      Interactions all = new Interactions(rules);
      int slash = Interactions.PSEUDONYM_LENGTH;
      AtomicInteger entries = new AtomicInteger();
      scan(
          (key, bytes) -> {
            Cancellation.check();
            ItemHistory item = ReactionFormat.read(key.substring(slash + 1), bytes);
            boolean inCensus = entries.incrementAndGet() <= Interactions.MOST_PAIRS;
            if (inCensus) {
              census.add(item);
            }
            return all.addItem(key.substring(0, slash), item) || inCensus;
          });
      return all;
    }
  }
}
