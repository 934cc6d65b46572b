package io.medley.solvers.personal;

import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Fills the rows of a page so that no item or group comes twice. Rows choose from the top down, and
 * a pin is kept for the first row that has it. Where the rows above have taken what a row needed,
 * it takes that from them, if the page as a whole is then fuller.
 *
 * <pre>{@code
 * List<Solution> rows = new Page(recommender).row(forYou, user).row(trending, user).select();
 * }</pre>
 */
public final class Page {
  /**
   * One row, whose answers are of some type.
   *
   * @param choose answers the request, once that leaves out what the other rows have
   * @param members gives an answer's ids, or null if the row has failed
   */
  @Internal
  public record Row<T>(
      Options options,
      Request request,
      Function<Request, T> choose,
      Function<T, @Nullable List<String>> members) {}

  private final Recommender recommender;
  private final List<Row<Solution>> rows = new ArrayList<>();

  /** A page of this recommender's items, without rows. */
  public Page(Recommender recommender) {
    this.recommender = recommender;
  }

  /** Adds a row below the others. */
  public Page row(Options options, Request request) {
    rows.add(new Row<>(options, request, recommender.with(options)::recommend, Solution::ids));
    return this;
  }

  /** Each row's set, from the top. */
  public List<Solution> select() {
    return fill(rows);
  }

  /** Each of these rows' answers. */
  @Internal
  public static <T> List<T> fill(List<Row<T>> rows) {
    return new PageFilling<>(rows).answers();
  }
}
