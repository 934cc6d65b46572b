/** The entry point of the {@code medley} command. */
@NullMarked
package io.medley.app;

import org.jspecify.annotations.NullMarked;
