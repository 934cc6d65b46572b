package io.medley.topology.embedding;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.embedders.Embedder;
import io.medley.embedders.Markup;
import io.medley.schemas.Item;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Objects;

/**
 * The vectors that one embedder makes. Those of two spaces cannot be compared.
 *
 * @param setting what a catalogue's settings call the embedder
 * @param model what the embedder calls itself, which changes with the content of a model's file
 * @param ofPictures whether it looks at an item's thumbnail, and not at its text
 */
record VectorSpace(String setting, String model, int dimension, boolean ofPictures) {
  /** That of a catalogue in which nothing is embedded. */
  static final VectorSpace NONE = new VectorSpace("", "", 0, false);

  static VectorSpace of(String setting, Embedder embedder) {
    return new VectorSpace(
        setting,
        embedder.name(),
        embedder.dimension(),
        embedder.medium() == Embedder.Medium.PICTURE);
  }

  boolean isNone() {
    return dimension == 0;
  }

  /** A hash of the part of the item that its vector depends on. */
  long fingerprint(Item item) {
    MessageDigest digest;
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java has SHA-256", e);
    }
    if (!ofPictures) {
      String description = Objects.requireNonNullElse(item.getDescription(), "");
      digest.update((item.getTitle() + '\0' + description).getBytes(UTF_8));
      if (Markup.isIn(item.getTitle()) || Markup.isIn(description)) {
        // Earlier releases embedded the markup too. This has just those vectors made again.
        digest.update((byte) 1);
      }
    } else if (item.getThumbnail() != null) {
      digest.update(item.getThumbnail().duplicate());
    }
    return ByteBuffer.wrap(digest.digest()).getLong();
  }
}
