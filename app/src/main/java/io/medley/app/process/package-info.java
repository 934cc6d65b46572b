/** The running process: its release, its native memory, and the signal that ends it. */
@NullMarked
package io.medley.app.process;

import org.jspecify.annotations.NullMarked;
