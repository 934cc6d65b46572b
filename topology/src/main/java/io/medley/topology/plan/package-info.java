/** How a split catalogue is laid out, and what its owner and its shards tell each other. */
@NullMarked
package io.medley.topology.plan;

import org.jspecify.annotations.NullMarked;
