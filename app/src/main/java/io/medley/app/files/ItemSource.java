package io.medley.app.files;

import io.medley.schemas.Item;
import java.nio.file.Path;
import java.util.function.BiConsumer;

/**
 * The items of a table, a folder or zip of images, or a MovieLens folder. A source holds nothing
 * open, and can be read any number of times. Bad input is an {@link IllegalArgumentException} that
 * names the file and the line.
 */
public interface ItemSource {

  /** Works out what the path holds, reading only its start. */
  static ItemSource open(Path path, FileOptions options) {
    return new TableItems(path);
  }

  /** How the path is understood, such as which column is which; safe to print. */
  String description();

  /**
   * Hands each id and item to the sink, in order, on the calling thread. Ids are unique and all
   * vectors have one length. The sink may keep an item.
   */
  Tally read(Progress progress, BiConsumer<String, Item> sink);
}
