/** The selection options, the printed forms of a selection, and the select command. */
@NullMarked
package io.medley.app.select;

import org.jspecify.annotations.NullMarked;
