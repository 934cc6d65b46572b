package io.medley.solvers.objective;

import io.medley.solvers.Internal;

/**
 * How much variety is asked for.
 *
 * @param diversity from 0, relevance alone, to 1, variety alone
 * @param personal whether the candidates are one user's best, and not a whole catalogue
 * @param learned whether their vectors were learned from feedback
 */
@Internal
public record Dial(double diversity, boolean personal, boolean learned) {}
