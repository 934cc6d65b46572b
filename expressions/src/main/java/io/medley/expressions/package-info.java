/** The language of {@code where} and {@code boost}: the Common Expression Language, or CEL. */
@NullMarked
package io.medley.expressions;

import org.jspecify.annotations.NullMarked;
