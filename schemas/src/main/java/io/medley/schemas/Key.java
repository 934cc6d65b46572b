package io.medley.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import org.jspecify.annotations.Nullable;

/**
 * The key of a record: {@code catalog/name}. A bad key is refused with an {@link
 * IllegalArgumentException} that says why.
 *
 * @param catalog the catalogue; it holds no slash
 * @param name the item, feed or user; only a feed's name may not hold a slash
 */
public record Key(String catalog, String name) {
  /** The most characters in a key. */
  public static final int MAX_LENGTH = 2_048;

  /** Checks both parts. */
  public Key {
    if (catalog.isEmpty() || name.isEmpty()) {
      throw notAKey(catalog + "/" + name);
    }
    if (catalog.indexOf('/') >= 0) {
      throw new IllegalArgumentException(
          "a catalogue's name cannot hold a slash: " + Text.quoted(catalog));
    }
    int length = catalog.length() + 1 + name.length();
    if (length > MAX_LENGTH) {
      throw new IllegalArgumentException(
          "the key has " + length + " characters; the most is " + MAX_LENGTH);
    }
  }

  /** Splits the text at its first slash. */
  public static Key parse(String text) {
    int slash = text.indexOf('/');
    if (slash < 0) {
      throw notAKey(text);
    }
    return new Key(text.substring(0, slash), text.substring(slash + 1));
  }

  /** Reads the key of a Kafka record. */
  public static Key fromBytes(byte @Nullable [] bytes) {
    if (bytes == null) {
      throw new IllegalArgumentException("the record has no key; give it one like catalog/name");
    }
    return parse(text(bytes));
  }

  /** Reads the key of a record that is about a whole catalogue: its name alone. */
  public static String catalogFromBytes(byte @Nullable [] bytes) {
    if (bytes == null) {
      throw new IllegalArgumentException("the record has no key; give it the catalogue's name");
    }
    return requireCatalog(text(bytes));
  }

  /** The name, if a catalogue can have it. */
  public static String requireCatalog(String name) {
    if (name.isEmpty()) {
      throw new IllegalArgumentException("a catalogue's name cannot be empty");
    }
    return new Key(name, "*").catalog();
  }

  public static String text(byte[] bytes) {
    if (bytes.length > 0 && bytes[0] == 0) {
      throw new IllegalArgumentException(
          "the key starts with a zero byte, as Avro does; write keys as plain UTF-8 text");
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
    } catch (CharacterCodingException e) {
      throw new IllegalArgumentException("the key is not UTF-8 text", e);
    }
  }

  /** This key, if it can name a feed: a further slash would start the name of a user. */
  public Key requireFeed() {
    if (name.indexOf('/') >= 0) {
      throw new IllegalArgumentException("a feed's name cannot hold a slash: " + Text.quoted(name));
    }
    return this;
  }

  /** The key as Kafka holds it. */
  public byte[] toBytes() {
    return toString().getBytes(UTF_8);
  }

  @Override
  public String toString() {
    return catalog + "/" + name;
  }

  private static IllegalArgumentException notAKey(String text) {
    return new IllegalArgumentException(
        "the key " + Text.quoted(text) + " is not of the form catalog/name");
  }
}
