/** Reads vectors from NumPy files. */
@NullMarked
package io.medley.tables.npy;

import org.jspecify.annotations.NullMarked;
