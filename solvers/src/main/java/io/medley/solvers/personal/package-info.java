/** From feedback to item vectors, and from one user's history to that user's set. */
@NullMarked
package io.medley.solvers.personal;

import org.jspecify.annotations.NullMarked;
