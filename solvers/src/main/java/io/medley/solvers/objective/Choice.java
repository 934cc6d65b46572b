package io.medley.solvers.objective;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Candidates;
import io.medley.solvers.constraint.Quotas;

/**
 * What an objective that weighs relevance against variety is made for.
 *
 * @param pins the candidates that every set holds
 */
@Internal
public record Choice(Candidates candidates, Quotas quotas, int[] pins, Dial dial) {}
