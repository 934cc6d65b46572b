/** Shared feeds: when each is selected, and what becomes of the result. */
@NullMarked
package io.medley.topology.feeds;

import org.jspecify.annotations.NullMarked;
