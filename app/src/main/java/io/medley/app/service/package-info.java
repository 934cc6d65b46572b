/** The running service and the {@code run} command. */
@NullMarked
package io.medley.app.service;

import org.jspecify.annotations.NullMarked;
