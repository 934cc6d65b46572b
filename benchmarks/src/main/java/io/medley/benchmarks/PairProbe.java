package io.medley.benchmarks;

import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import java.util.ArrayList;
import java.util.List;

/**
 * Times how long users' feedback takes to reach the next user. Ten users view a film that nobody
 * has rated, and then another such film. New users keep viewing the first, until one is offered the
 * second.
 */
final class PairProbe {
  private static final int LEADERS = 10;
  private static final long NANOS_BETWEEN_USERS = 250_000_000;

  private final Viewers viewers;
  private final String first;
  private final String second;
  private final List<String> followers = new ArrayList<>();
  private final long start = System.nanoTime();

  /** Each probe of a run needs a number of its own. */
  PairProbe(Viewers viewers, int number) {
    this.viewers = viewers;
    first = Ratings.unrated(2 * number);
    second = Ratings.unrated(2 * number + 1);
    long now = System.currentTimeMillis();
    for (int leader = 0; leader < LEADERS; leader++) {
      String user = "leader-" + first + "-" + leader;
      viewers.send(
          user, new Feedback(first, FeedbackKind.VIEW, null, now - 1, null, null, false, null));
      viewers.send(
          user, new Feedback(second, FeedbackKind.VIEW, null, now, null, null, false, null));
    }
  }

  /** Sends the next user if it is time to, and says whether the pair has reached one. */
  boolean hasArrived() {
    if (System.nanoTime() - start >= followers.size() * NANOS_BETWEEN_USERS) {
      String user = "follower-" + first + "-" + followers.size();
      followers.add(user);
      viewers.view(user, first);
    }
    return followers.stream().anyMatch(user -> viewers.setOf(user).contains(second));
  }

  double seconds() {
    return (System.nanoTime() - start) / 1e9;
  }
}
