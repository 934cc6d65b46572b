/** Records to and from Avro's binary form and JSON. */
@NullMarked
package io.medley.schemas.codec;

import org.jspecify.annotations.NullMarked;
