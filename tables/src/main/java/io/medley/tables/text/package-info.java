/** Turns bytes into lines of text, whatever their compression and encoding. */
@NullMarked
package io.medley.tables.text;

import org.jspecify.annotations.NullMarked;
