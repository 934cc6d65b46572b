/** How alike two vectors are, and the kernels that measure it. */
@NullMarked
package io.medley.solvers.similarity;

import org.jspecify.annotations.NullMarked;
