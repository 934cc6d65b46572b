/** The page that shows and edits feeds. */
@NullMarked
package io.medley.server.page;

import org.jspecify.annotations.NullMarked;
