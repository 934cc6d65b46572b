/** Reads items and ratings from tables, images and MovieLens folders, as people save them. */
@NullMarked
package io.medley.app.files;

import org.jspecify.annotations.NullMarked;
