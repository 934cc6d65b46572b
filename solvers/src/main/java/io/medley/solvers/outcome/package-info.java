/** What became of the lists that were shown: click rates, fatigue, exploration and experiments. */
@NullMarked
package io.medley.solvers.outcome;

import org.jspecify.annotations.NullMarked;
