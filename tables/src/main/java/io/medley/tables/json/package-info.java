/** Reads JSON Lines and JSON arrays as a table. */
@NullMarked
package io.medley.tables.json;

import org.jspecify.annotations.NullMarked;
