package io.medley.embedders;

import java.util.List;

/**
 * Turns an item's text or picture into a vector, to be compared by cosine. A vector depends on that
 * one item alone, so items may come in any order. Any number of threads may embed at once. Whoever
 * opened an embedder closes it.
 */
public interface Embedder extends AutoCloseable {

  /** What an embedder looks at. */
  enum Medium {
    /** The title and the description. */
    TEXT,
    /** The picture. */
    PICTURE
  }

  /**
   * Names the space of the vectors: only vectors made under one name can be compared. A model file
   * is named with a digest of its content, so a changed file has another name.
   */
  String name();

  /** The length of every vector. */
  int dimension();

  /** Which part of an item's content is used. */
  Medium medium();

  /**
   * A new vector, worked out on the calling thread. It is all zeros where there is nothing to go
   * by: no words, or no picture.
   *
   * @throws IllegalArgumentException if a model fails on this content
   */
  float[] embed(Content content);

  /** The vectors that {@link #embed} gives, in order, worked out on every core. */
  default List<float[]> embedAll(List<Content> contents) {
    return contents.parallelStream().map(this::embed).toList();
  }

  /** Waits for the vectors being worked out, and frees the model's memory. */
  @Override
  default void close() {}
}
