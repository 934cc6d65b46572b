/** Chooses a varied set, within the limits, from ranked candidates. */
@NullMarked
package io.medley.solvers.personal.select;

import org.jspecify.annotations.NullMarked;
