/** Turns bytes into lines of text, whatever their compression and encoding. */
@NullMarked
package io.medley.app.files.text;

import org.jspecify.annotations.NullMarked;
