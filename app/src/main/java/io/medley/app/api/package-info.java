/** The HTTP API. */
@NullMarked
package io.medley.app.api;

import org.jspecify.annotations.NullMarked;
