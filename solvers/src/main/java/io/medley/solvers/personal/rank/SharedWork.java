package io.medley.solvers.personal.rank;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.retrieve.Query;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * What the rows of one page work out once: a user's profile, and their candidates with scores. It
 * is for one thread.
 */
@Internal
public final class SharedWork {
  /**
   * A row retrieves candidates of its own unless an earlier row leaves it so many for each place.
   */
  private static final int CANDIDATES_FOR_EACH_PLACE = 4;

  private record Weighing(History history, FeedbackRules rules) {}

  private record Retrieved(Retrieval by, ScoredCandidates candidates) {}

  private final long now = System.currentTimeMillis();
  private final Map<Weighing, Profile> profiles = new HashMap<>();
  private final List<Retrieved> retrieved = new ArrayList<>();

  /** The history under these rules, at the moment when the page was begun. */
  public Profile profile(History history, FeedbackRules rules) {
    return profiles.computeIfAbsent(
        new Weighing(history, rules), unused -> Profile.of(history, rules, now));
  }

  /**
   * The candidates for a row of this size: an earlier row's, if enough pass, or else fresh ones.
   */
  ScoredCandidates candidates(
      Retrieval by, Query query, int size, Supplier<ScoredCandidates> fresh) {
    for (Retrieved earlier : retrieved) {
      if (earlier.by().equals(by) && query.narrows(earlier.candidates().query())) {
        ScoredCandidates left = earlier.candidates().within(query);
        if (left.choices() >= CANDIDATES_FOR_EACH_PLACE * size) {
          // Few of the popular items that a broad row was offered pass a narrow filter.
          return left.joinedBy(by.popular(query), by.strategy().ranker());
        }
      }
    }
    ScoredCandidates found = fresh.get();
    retrieved.add(new Retrieved(by, found));
    return found;
  }
}
