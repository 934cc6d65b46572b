/** Sets that are chosen at request time, from a whole catalogue or from a copy of one. */
@NullMarked
package io.medley.topology.requests;

import org.jspecify.annotations.NullMarked;
