/** When selections run: the solver threads, and the one life cycle of a selection. */
@NullMarked
package io.medley.topology.schedule;

import org.jspecify.annotations.NullMarked;
