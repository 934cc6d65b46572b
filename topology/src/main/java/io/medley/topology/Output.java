package io.medley.topology;

import org.jspecify.annotations.Nullable;

/** A value on its way out of a processor: to the dead letters, or onward. */
record Output(boolean deadLetter, byte @Nullable [] value) {}
