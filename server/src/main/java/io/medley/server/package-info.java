/** The HTTP API. */
@NullMarked
package io.medley.server;

import org.jspecify.annotations.NullMarked;
