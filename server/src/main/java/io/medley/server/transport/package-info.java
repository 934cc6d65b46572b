/** How a request is admitted, read, passed on and answered. It knows of no route. */
@NullMarked
package io.medley.server.transport;

import org.jspecify.annotations.NullMarked;
