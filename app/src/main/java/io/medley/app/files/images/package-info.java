/** Decodes images into features and thumbnails. */
@NullMarked
package io.medley.app.files.images;

import org.jspecify.annotations.NullMarked;
