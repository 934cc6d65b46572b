package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.InvalidValueException;
import io.medley.solvers.personal.rank.SharedWork;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * What one answer of a {@link Recommender} is about. It never changes; each method returns another.
 *
 * <pre>{@code
 * Solution page = recommender.recommend(Request.EMPTY.like(List.of("heat")).after(shown));
 * }</pre>
 */
public final class Request {
  /** About nothing in particular: it is answered with the set that a shared feed would have. */
  public static final Request EMPTY =
      new Request(History.EMPTY, List.of(), null, null, null, List.of(), null);

  /**
   * An item that the caller's own search or model has found.
   *
   * @param score its relevance on any scale, or null
   */
  public record Candidate(String id, @Nullable Double score) {
    /** Checks the score. */
    public Candidate {
      if (score != null && !Double.isFinite(score)) {
        throw InvalidValueException.outOfRange("score", "score must be a finite number");
      }
    }
  }

  /** The items that the other rows of a {@link Page} have, and what those have worked out. */
  private record OtherRows(List<String> taken, SharedWork work) {}

  final History history;
  @Internal public final List<String> liked;
  @Internal public final @Nullable Keywords keywords;
  @Internal public final float @Nullable [] direction;
  @Internal public final @Nullable List<Candidate> candidates;
  @Internal public final List<String> shown;
  private final @Nullable OtherRows otherRows;

  private Request(
      History history,
      List<String> liked,
      @Nullable Keywords keywords,
      float @Nullable [] direction,
      @Nullable List<Candidate> candidates,
      List<String> shown,
      @Nullable OtherRows otherRows) {
    this.otherRows = otherRows;
    this.history = history;
    this.liked = liked;
    this.keywords = keywords;
    this.direction = direction;
    this.candidates = candidates;
    this.shown = shown;
  }

  /**
   * Ranks by this user's history. What they have met is left out, but not of a search or of given
   * candidates.
   */
  public Request user(History theirs) {
    return new Request(theirs, liked, keywords, direction, candidates, shown, otherRows);
  }

  /**
   * Chooses among the items that are like these or go with them, oldest first, and leaves these
   * out.
   */
  public Request like(List<String> ids) {
    return new Request(
        history, List.copyOf(ids), keywords, direction, candidates, shown, otherRows);
  }

  /**
   * Chooses among the items that have these words. With the text's vector as its {@link #query}, it
   * also finds those that mean the same, and ranks by both.
   */
  public Request keywords(Keywords sought) {
    return new Request(history, liked, sought, direction, candidates, shown, otherRows);
  }

  /**
   * Chooses among the items that are near a vector, such as a search text's from the items' own
   * embedder.
   */
  public Request query(float[] vector) {
    return new Request(history, liked, keywords, vector.clone(), candidates, shown, otherRows);
  }

  /**
   * Chooses among these alone. If any has a score, the scores are their relevance. If none has, the
   * rest of the request ranks them, or else their order does.
   */
  public Request among(List<Candidate> found) {
    Set<String> ids = new HashSet<>();
    for (Candidate candidate : found) {
      if (!ids.add(candidate.id())) {
        throw new InvalidValueException(
            "candidates",
            InvalidValueException.Kind.CONFLICT,
            "candidates has '" + candidate.id() + "' twice");
      }
    }
    return new Request(history, liked, keywords, direction, List.copyOf(found), shown, otherRows);
  }

  /** Asks for the page that follows these items, oldest first; see {@code Selector.after}. */
  public Request after(List<String> ids) {
    return new Request(
        history, liked, keywords, direction, candidates, List.copyOf(ids), otherRows);
  }

  /** Leaves out these items and their groups, which other rows of a {@link Page} have. */
  Request besides(List<String> ids, SharedWork work) {
    return new Request(
        history,
        liked,
        keywords,
        direction,
        candidates,
        shown,
        new OtherRows(List.copyOf(ids), work));
  }

  /** The items that other rows have. */
  @Internal
  public List<String> taken() {
    return otherRows == null ? List.of() : otherRows.taken();
  }

  /** That of its page; a new one if it is in none. */
  @Internal
  public SharedWork sharedWork() {
    return otherRows == null ? new SharedWork() : otherRows.work();
  }

  /** Whether it gives nothing to rank by, so that the whole catalogue is chosen from. */
  public boolean isShared() {
    return history.isEmpty() && liked.isEmpty() && !isSearch() && candidates == null;
  }

  /** Whether it has keywords or a vector to search by. */
  @Internal
  public boolean isSearch() {
    return keywords != null || direction != null;
  }
}
