package io.medley.solvers.personal.model;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.feedback.Profile;
import org.jspecify.annotations.Nullable;

/**
 * A catalogue's two scorers. What a user does next follows from their last few items, while what
 * they do on another day follows more from their whole history and from what is in fashion.
 *
 * @param nextClick for a user who is in the middle of a visit
 * @param nextVisit for the others; null if too few users come back, and then the first serves all
 */
@Internal
public record Scorers(Scorer nextClick, @Nullable Scorer nextVisit) {
  public static final Scorers DEFAULT = new Scorers(Scorer.DEFAULT, null);

  public Scorer choose(Profile user, Pace pace) {
    return nextVisit != null && pace.isBetweenVisits(user) ? nextVisit : nextClick;
  }
}
