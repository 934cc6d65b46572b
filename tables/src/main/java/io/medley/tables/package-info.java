/**
 * Reads items and feedback from files, as people save them. This package holds the sources that
 * commands use. The packages beneath it never depend on it: one for each kind of input, and {@code
 * input}, {@code text}, {@code table} and {@code columns}, which those share.
 */
@NullMarked
package io.medley.tables;

import org.jspecify.annotations.NullMarked;
