/** The options {@code where} and {@code boost}, whatever language they are written in. */
@NullMarked
package io.medley.solvers.rule;

import org.jspecify.annotations.NullMarked;
