/** Reads JSON Lines and JSON arrays as a table. */
@NullMarked
package io.medley.app.files.json;

import org.jspecify.annotations.NullMarked;
