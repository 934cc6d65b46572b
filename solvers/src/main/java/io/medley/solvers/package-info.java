/** Choosing a set from a catalogue: start at {@link io.medley.solvers.Selector}. */
@NullMarked
package io.medley.solvers;

import org.jspecify.annotations.NullMarked;
