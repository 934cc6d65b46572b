/** A catalogue on several shards: each shard's part of it, and its owner. */
@NullMarked
package io.medley.topology.split;

import org.jspecify.annotations.NullMarked;
