/** Reads CSV and its relatives as a table. */
@NullMarked
package io.medley.app.files.delimited;

import org.jspecify.annotations.NullMarked;
