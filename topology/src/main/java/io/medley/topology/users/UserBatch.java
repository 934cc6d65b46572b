package io.medley.topology.users;

import io.medley.solvers.Solution;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.Recommender;
import io.medley.topology.users.UserBacklog.WaitingUser;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Several users' selections as one job, since a single one takes less time than passing it to a
 * solver thread and back.
 */
record UserBatch(Recommender recommender, List<Request> requests, Consumer<Duration> onSolved) {
  static final int MOST_USERS = 48;

  // Nothing is published until the job ends, so it leaves the rest to the next.
  private static final long LONGEST_NANOS = 25_000_000;
  private static final int MOST_MISSING = 16;

  record Request(WaitingUser waiting, History history, List<String> previous) {}

  /**
   * One user's result.
   *
   * @param solution null if the selection failed
   * @param missing the newest items of the history that the catalogue lacks
   */
  record Answer(
      Request request,
      @Nullable Solution solution,
      @Nullable Throwable failure,
      List<String> missing,
      Duration took) {}

  /** Answers the first requests, at least one. It runs on a solver thread. */
  List<Answer> solve() {
    long start = System.nanoTime();
    List<Answer> answers = new ArrayList<>();
    do {
      answers.add(solve(requests.get(answers.size())));
    } while (answers.size() < requests.size() && System.nanoTime() - start < LONGEST_NANOS);
    return answers;
  }

  /** What stands in for the answers of a job that gave none. */
  List<Answer> failed(Throwable cause) {
    return List.of(new Answer(requests.get(0), null, cause, List.of(), Duration.ZERO));
  }

  boolean serves(String user) {
    return requests.stream().anyMatch(request -> request.waiting().user().equals(user));
  }

  private Answer solve(Request request) {
    long start = System.nanoTime();
    try {
      Solution solution = recommender.select(request.history(), request.previous());
      Duration took = Duration.ofNanos(System.nanoTime() - start);
      onSolved.accept(took);
      return new Answer(request, solution, null, missing(request.history()), took);
    } catch (CancellationException stopping) {
      throw stopping;
    } catch (RuntimeException e) {
      return new Answer(request, null, e, List.of(), Duration.ZERO);
    }
  }

  private List<String> missing(History history) {
    List<Reaction> reactions = history.reactions();
    List<String> missing = new ArrayList<>(0);
    for (int i = reactions.size() - 1; i >= 0 && missing.size() < MOST_MISSING; i--) {
      if (!recommender.knows(reactions.get(i).item())) {
        missing.add(reactions.get(i).item());
      }
    }
    return missing;
  }
}
