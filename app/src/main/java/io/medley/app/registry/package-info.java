/** The embedded schema registry: the part of Confluent's REST API that clients use. */
@NullMarked
package io.medley.app.registry;

import org.jspecify.annotations.NullMarked;
