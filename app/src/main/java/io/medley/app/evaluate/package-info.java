/** {@code medley evaluate}: how well personal sets foresee what users go on to like. */
@NullMarked
package io.medley.app.evaluate;

import org.jspecify.annotations.NullMarked;
