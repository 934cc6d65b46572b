/** The client of a schema registry, and the marks that name a schema in a message. */
@NullMarked
package io.medley.schemas.registry;

import org.jspecify.annotations.NullMarked;
