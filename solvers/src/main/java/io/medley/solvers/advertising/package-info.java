/** Choosing who gets free samples of several products in a social network. */
@NullMarked
package io.medley.solvers.advertising;

import org.jspecify.annotations.NullMarked;
