/** Joins what users did to the lists that they were shown. */
@NullMarked
package io.medley.solvers.personal.shown;

import org.jspecify.annotations.NullMarked;
