/** Turning text and pictures into vectors: start at {@link io.medley.embedders.Embedders}. */
@NullMarked
package io.medley.embedders;

import org.jspecify.annotations.NullMarked;
