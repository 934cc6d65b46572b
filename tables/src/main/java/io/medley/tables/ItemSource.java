package io.medley.tables;

import io.medley.schemas.Item;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The items of a table, a folder or zip of images, a MovieLens folder, or a ratings file. A source
 * holds nothing open, and can be read any number of times. Bad input is an {@link
 * IllegalArgumentException} that names the file and the line.
 */
public interface ItemSource {

  /** Works out what the path holds; {@code -} is standard input. */
  static ItemSource open(Path path, FileOptions options) {
    return open(path, null, options);
  }

  /**
   * Works out what two paths hold. Each of the options goes to the one that it is about.
   *
   * @param feedback feedback to use in place of any that comes with the items
   */
  static ItemSource open(Path path, @Nullable Path feedback, FileOptions options) {
    return FileSources.open(path, feedback, options);
  }

  /** How the path is understood, such as which column is which; safe to print. */
  String description();

  /** The length of each item's vector, or 0 where the items come without features. */
  int dimension();

  /** The ratings that come with the items, if any. */
  default Optional<FeedbackSource> feedback() {
    return Optional.empty();
  }

  /**
   * Hands each id and item to the sink, in order, on the calling thread. Ids are unique and all
   * vectors have one length. The sink may keep an item.
   */
  ReadCounts read(Progress progress, BiConsumer<String, Item> sink);
}
