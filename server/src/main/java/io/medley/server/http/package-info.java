/** The service's HTTP server, and what every server in the process shares. */
@NullMarked
package io.medley.server.http;

import org.jspecify.annotations.NullMarked;
