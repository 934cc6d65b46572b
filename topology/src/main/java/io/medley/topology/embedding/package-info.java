/** Vectors for items that come without features: made off the stream thread, and stored once. */
@NullMarked
package io.medley.topology.embedding;

import org.jspecify.annotations.NullMarked;
