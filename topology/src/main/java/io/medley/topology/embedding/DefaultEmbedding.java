package io.medley.topology.embedding;

import io.medley.solvers.Internal;

/** What a catalogue does where its settings name no embedder. The ordinals are stored. */
@Internal
public enum DefaultEmbedding {
  /** It is older than embedding, learns its features, or began with supplied ones. */
  NEVER_EMBEDS,
  /** It is new, and none of its items has had a description yet. */
  AWAITS_A_DESCRIPTION,
  EMBEDS_TEXT
}
