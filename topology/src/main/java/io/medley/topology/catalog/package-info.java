/** A shard's catalogues and their shared feeds. */
@NullMarked
package io.medley.topology.catalog;

import org.jspecify.annotations.NullMarked;
