/** Reads Parquet files as a table, a page at a time. */
@NullMarked
package io.medley.tables.parquet;

import org.jspecify.annotations.NullMarked;
