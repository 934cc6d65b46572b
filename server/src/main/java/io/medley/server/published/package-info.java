/** Each instance's own copy of what the whole service has published. */
@NullMarked
package io.medley.server.published;

import org.jspecify.annotations.NullMarked;
