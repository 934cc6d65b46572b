/** Finds the vectors nearest to a direction in a large catalogue, without reading them all. */
@NullMarked
package io.medley.solvers.nearest;

import org.jspecify.annotations.NullMarked;
