/** Which sets are allowed. */
@NullMarked
package io.medley.solvers.constraint;

import org.jspecify.annotations.NullMarked;
