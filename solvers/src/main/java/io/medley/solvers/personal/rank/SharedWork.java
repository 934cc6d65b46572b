package io.medley.solvers.personal.rank;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.retrieve.ItemIndex;
import io.medley.solvers.personal.retrieve.Query;
import io.medley.solvers.similarity.Similarity;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * What the rows of one page work out once: a user's profile, and their candidates with scores. It
 * is for one thread.
 */
@Internal
public final class SharedWork {
  /**
   * A row retrieves candidates of its own unless an earlier row leaves it so many for each place.
   */
  private static final int CANDIDATES_FOR_EACH_PLACE = 3;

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

  /** As {@link Query#about}, but an earlier row may have looked up the profile's items. */
  Query queryAbout(Profile user, ItemIndex items, BitSet ruledOut, Similarity similarity) {
    for (Retrieved earlier : retrieved) {
      Query asked = earlier.candidates().query();
      if (asked.items().equals(items) && asked.profile().equals(user)) {
        return asked.under(ruledOut, similarity);
      }
    }
    return Query.about(user, items, ruledOut, similarity);
  }

  /**
   * The candidates for a row of this size. One that narrows an earlier row takes what passes of
   * that one's, or if those are too few, retrieves half as many as usual.
   *
   * @param fresh retrieves them for a shortlist of some length
   */
  ScoredCandidates candidates(
      Retrieval by, Query query, int size, int length, IntFunction<ScoredCandidates> fresh) {
    List<ScoredCandidates> broader =
        retrieved.stream()
            .filter(
                earlier -> earlier.by().equals(by) && query.narrows(earlier.candidates().query()))
            .map(Retrieved::candidates)
            .toList();
    if (broader.isEmpty()) {
      return kept(by, fresh.apply(length));
    }
    int enough = CANDIDATES_FOR_EACH_PLACE * size;
    ScoredCandidates some =
        broader.stream()
            .map(earlier -> earlier.within(query))
            .filter(left -> left.choices() >= enough)
            .findFirst()
            .orElseGet(() -> kept(by, fresh.apply(length / 2)));
    // Either way they lack popular items, which matter most to a user with a short history.
    return some.joinedBy(by.popular(query), by.strategy().ranker());
  }

  private ScoredCandidates kept(Retrieval by, ScoredCandidates found) {
    retrieved.add(new Retrieved(by, found));
    return found;
  }
}
