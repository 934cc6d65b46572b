/** Choosing one element at a time, when each choice reveals something. */
@NullMarked
package io.medley.solvers.adaptive;

import org.jspecify.annotations.NullMarked;
