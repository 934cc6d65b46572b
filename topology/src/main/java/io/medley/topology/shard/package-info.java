/** One partition of catalogues, whole or split, and what other threads may see of it. */
@NullMarked
package io.medley.topology.shard;

import org.jspecify.annotations.NullMarked;
