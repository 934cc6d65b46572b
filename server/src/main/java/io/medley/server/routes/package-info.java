/** What each route does. It uses {@code transport} and {@code published}. */
@NullMarked
package io.medley.server.routes;

import org.jspecify.annotations.NullMarked;
