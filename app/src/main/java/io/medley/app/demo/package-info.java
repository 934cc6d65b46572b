/** The demo: a sample of films, some feeds, and simulated changes. */
@NullMarked
package io.medley.app.demo;

import org.jspecify.annotations.NullMarked;
