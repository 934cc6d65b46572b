package io.medley.benchmarks;

import java.util.ArrayList;
import java.util.List;

/**
 * Times how long one user's feedback takes to reach the next user. A user views a film that nobody
 * has rated, and then another. New users keep viewing the first, until one is offered a film
 * because of that pair.
 */
final class PairProbe {
  private static final String POPULAR_FILM = "356";
  private static final long NANOS_BETWEEN_USERS = 250_000_000;

  private final Viewers viewers;
  private final String first;
  private final List<String> followers = new ArrayList<>();
  private final long start = System.nanoTime();

  /** Each probe of a run needs a number of its own. */
  PairProbe(Viewers viewers, int number) {
    this.viewers = viewers;
    first = Ratings.unrated(number);
    viewers.view("leader-" + first, first);
    viewers.view("leader-" + first, POPULAR_FILM);
  }

  /** Sends the next user if it is time to, and says whether the pair has reached one. */
  boolean hasArrived() {
    if (System.nanoTime() - start >= followers.size() * NANOS_BETWEEN_USERS) {
      String user = "follower-" + first + "-" + followers.size();
      followers.add(user);
      viewers.view(user, first);
    }
    return followers.stream().anyMatch(viewers::hasSeenPairs);
  }

  double seconds() {
    return (System.nanoTime() - start) / 1e9;
  }
}
