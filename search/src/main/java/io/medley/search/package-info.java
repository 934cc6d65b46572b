/** Finds a catalogue's items by their words, on Lucene. {@link SearchIndex} is the way in. */
@NullMarked
package io.medley.search;

import org.jspecify.annotations.NullMarked;
