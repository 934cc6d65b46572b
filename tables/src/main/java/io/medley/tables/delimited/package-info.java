/** Reads CSV and its relatives as a table. */
@NullMarked
package io.medley.tables.delimited;

import org.jspecify.annotations.NullMarked;
