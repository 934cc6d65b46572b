package io.medley.search;

import java.util.Locale;

/** The parts of an item whose words are searched. Each is a field of stems in the index. */
enum Part {
  TITLE(2),
  ID(1),
  LABELS(1.5f),
  DESCRIPTION(1),
  ATTRIBUTES(0.8f);

  /** What a word counts for here. */
  final float weight;

  /** The name of its field, which is also what a reason calls it. */
  final String field = name().toLowerCase(Locale.ROOT);

  Part(float weight) {
    this.weight = weight;
  }
}
