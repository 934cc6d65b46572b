package io.medley.topology.embedding;

import io.medley.embedders.Embedders;
import io.medley.solvers.Internal;

/** What a catalogue does where its settings name no embedder. The ordinals are stored. */
@Internal
public enum DefaultEmbedding {
  /** It is older than embedding, learns its features, or began with supplied ones. */
  NEVER_EMBEDS,
  /** It is new, and none of its items has had a description yet. */
  AWAITS_A_DESCRIPTION,
  EMBEDS_TEXT,
  /** Its descriptions are in a language that the bundled model cannot read. */
  EMBEDS_WORDS;

  /** Whether it is one of the two embedders between which the items' language decides. */
  public boolean embeds() {
    return this == EMBEDS_TEXT || this == EMBEDS_WORDS;
  }

  /** What settings would call its embedder. */
  String embedder() {
    return switch (this) {
      case EMBEDS_TEXT -> EmbedderPool.TEXT;
      case EMBEDS_WORDS -> "words";
      case NEVER_EMBEDS, AWAITS_A_DESCRIPTION -> Embedders.NONE;
    };
  }
}
