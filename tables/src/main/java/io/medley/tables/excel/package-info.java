/** Reads the sheets of Excel workbooks as tables. */
@NullMarked
package io.medley.tables.excel;

import org.jspecify.annotations.NullMarked;
