package io.medley.topology.view;

import io.medley.solvers.Internal;

/**
 * The key of a record on the views topic, written {@code catalog/kind/name}.
 *
 * @param name empty for a kind of which a catalogue has only one
 */
@Internal
public record ViewKey(String catalog, Kind kind, String name) {
  /** What a record is about. The names are stored. */
  public enum Kind {
    /** An item with its vector, by id. */
    ITEM,
    /** An item's strongest pair counts, by id. */
    NEIGHBOURS,
    FEED,
    /** One part of the model, by number. */
    MODEL,
    /** One part of the click rates, by number. */
    RATES,
    SETTINGS,
    /** The name of the embedder that search texts need. */
    EMBEDDER,
    /** The view begins anew here, and earlier records do not count. Its tombstone ends the view. */
    BEGUN,
    /** Everything has been sent once since the view began. */
    WHOLE,
    /** Pairs are counted anew from here, and earlier neighbours do not count. */
    RECOUNTED,
    /** The number of the last {@link Mark}, by sender. */
    MARK
  }

  static ViewKey parse(String text) {
    String[] parts = text.split("/", 3);
    return new ViewKey(parts[0], Kind.valueOf(parts[1]), parts[2]);
  }

  @Override
  public String toString() {
    return catalog + "/" + kind + "/" + name;
  }
}
