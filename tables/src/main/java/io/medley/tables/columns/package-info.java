/** Decides which column is what, and turns a row into an item or into feedback. Opens no file. */
@NullMarked
package io.medley.tables.columns;

import org.jspecify.annotations.NullMarked;
