/** The records, topic names, keys and serdes: all that a producer or a consumer needs. */
@NullMarked
package io.medley.schemas;

import org.jspecify.annotations.NullMarked;
