/** Reads the files of the MovieLens data sets as tables. */
@NullMarked
package io.medley.app.files.movielens;

import org.jspecify.annotations.NullMarked;
