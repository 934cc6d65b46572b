/** Improving a set, and bounding how far it can be from the best. */
@NullMarked
package io.medley.solvers.refinement;

import org.jspecify.annotations.NullMarked;
