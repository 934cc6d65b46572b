/** Reads vectors from NumPy files. */
@NullMarked
package io.medley.app.files.npy;

import org.jspecify.annotations.NullMarked;
