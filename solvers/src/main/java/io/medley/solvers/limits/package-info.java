/** Keeps caches and background work within the heap and the processor time that there is. */
@NullMarked
package io.medley.solvers.limits;

import org.jspecify.annotations.NullMarked;
