/** Which items follow one another in histories, and how often. */
@NullMarked
package io.medley.solvers.personal.pairs;

import org.jspecify.annotations.NullMarked;
