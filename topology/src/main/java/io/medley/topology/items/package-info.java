/** A shard's items, in its stores and in memory, and the copies that it sends. */
@NullMarked
package io.medley.topology.items;

import org.jspecify.annotations.NullMarked;
