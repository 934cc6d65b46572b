/** Spreads a computation over the cores, and ends one that is cancelled. */
@NullMarked
package io.medley.solvers.threads;

import org.jspecify.annotations.NullMarked;
