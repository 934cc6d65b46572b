/** Algorithms that maximise any objective under any constraint. */
@NullMarked
package io.medley.solvers.algorithm;

import org.jspecify.annotations.NullMarked;
