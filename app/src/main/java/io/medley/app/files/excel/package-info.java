/** Reads the sheets of Excel workbooks as tables. */
@NullMarked
package io.medley.app.files.excel;

import org.jspecify.annotations.NullMarked;
