/** What makes a set valuable. */
@NullMarked
package io.medley.solvers.objective;

import org.jspecify.annotations.NullMarked;
