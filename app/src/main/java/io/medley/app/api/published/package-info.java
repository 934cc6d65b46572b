/** Each instance's own copy of what the whole service has published. */
@NullMarked
package io.medley.app.api.published;

import org.jspecify.annotations.NullMarked;
