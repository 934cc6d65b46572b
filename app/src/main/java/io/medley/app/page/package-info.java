/** The page that shows and edits feeds. */
@NullMarked
package io.medley.app.page;

import org.jspecify.annotations.NullMarked;
