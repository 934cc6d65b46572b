/** Rows of text cells, whichever format they came from, and the values that cells hold. */
@NullMarked
package io.medley.tables.table;

import org.jspecify.annotations.NullMarked;
