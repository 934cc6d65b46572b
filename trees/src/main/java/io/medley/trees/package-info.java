/** Learns the rankers' boosted trees with LightGBM. The solvers find it as a service. */
@NullMarked
package io.medley.trees;

import org.jspecify.annotations.NullMarked;
