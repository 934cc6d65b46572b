/** Reads the files of the MovieLens data sets as tables. */
@NullMarked
package io.medley.tables.movielens;

import org.jspecify.annotations.NullMarked;
