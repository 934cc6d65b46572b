package io.medley.topology.users;

import io.medley.solvers.Solution;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Recommender;
import io.medley.solvers.personal.feedback.Profile;
import io.medley.solvers.personal.feedback.Weigher;
import io.medley.solvers.personal.rank.Ranking;
import io.medley.solvers.threads.Cancellation;
import io.medley.topology.schedule.SelectionFailure;
import io.medley.topology.users.UserBacklog.Turn;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Several users' selections as one job, since a single one takes less time than handing it to a
 * solver thread and back. The stream thread can read the answers so far at any time.
 */
final class UserBatch {
  static final int MOST_USERS = 64;

  // Nothing is published until the job ends, so after this long it leaves the rest to the next job.
  private static final long LONGEST_NANOS = 50_000_000;
  private static final int MOST_MISSING = 16;

  record Job(Turn turn, Recommender recommender, History history, List<String> previous) {}

  /**
   * One user's result: a solution or a failure.
   *
   * @param missing the newest items of the history that the catalogue lacks
   * @param nextReturn when an item that the user has met may next be offered again
   */
  record Answer(
      Turn turn,
      @Nullable Solution solution,
      @Nullable SelectionFailure failure,
      List<String> missing,
      long nextReturn,
      Duration took) {
    static Answer failed(Turn turn, SelectionFailure failure) {
      return new Answer(turn, null, failure, List.of(), Weigher.NEVER, Duration.ZERO);
    }
  }

  private final List<Job> requests;
  private final long now;
  private final Consumer<Duration> onSolved;
  private final List<Answer> answers = new ArrayList<>();

  /** The request that the solver thread is working on. It and the answers are under this lock. */
  private @Nullable Job inProgress;

  UserBatch(List<Job> requests, long now, Consumer<Duration> onSolved) {

    this.requests = requests;
    this.now = now;
    this.onSolved = onSolved;
  }

  /** Answers the first requests, at least one. It runs on a solver thread. */
  List<Answer> solve() {
    long start = System.nanoTime();
    for (Job request : requests) {
      begin(request);
      end(solve(request));
      if (System.nanoTime() - start >= LONGEST_NANOS) {
        break;
      }
    }
    return answersSoFar();
  }

  /** The answers to the first requests, in order. */
  synchronized List<Answer> answersSoFar() {
    return new ArrayList<>(answers);
  }

  /** The answers of a job that failed. Only the user whom it was working for gets the failure. */
  synchronized List<Answer> answersAfter(SelectionFailure failure) {
    List<Answer> all = answersSoFar();
    if (inProgress != null) {
      all.add(Answer.failed(inProgress.turn(), failure));
    }
    return all;
  }

  List<Turn> turns() {
    return requests.stream().map(Job::turn).toList();
  }

  boolean serves(String user) {
    return requests.stream().anyMatch(request -> request.turn().user().equals(user));
  }

  private synchronized void begin(Job request) {
    inProgress = request;
  }

  private synchronized void end(Answer answer) {
    answers.add(answer);
    inProgress = null;
  }

  private Answer solve(Job request) {
    long start = System.nanoTime();
    try {
      Recommender recommender = request.recommender();
      Profile profile = recommender.profile(request.history(), now);
      Ranking ranking = recommender.rank(profile);
      Solution solution = recommender.selectWithReasons(ranking, request.previous()).measured();
      Duration took = Duration.ofNanos(System.nanoTime() - start);
      onSolved.accept(took);
      // A cancelled job adds no answer: its stream thread may be about to read them.
      Cancellation.check();
      List<String> missing = ranking.unknownItems(MOST_MISSING);
      return new Answer(request.turn(), solution, null, missing, profile.nextReturn(), took);
    } catch (CancellationException stopping) {
      throw stopping;
    } catch (RuntimeException e) {
      return Answer.failed(request.turn(), new SelectionFailure(e.toString(), e));
    }
  }
}
