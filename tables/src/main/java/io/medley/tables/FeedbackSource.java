package io.medley.tables;

import io.medley.schemas.Feedback;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.BiConsumer;

/**
 * The ratings of a MovieLens folder or of a {@code user,item[,rating][,timestamp]} table. Like an
 * {@link ItemSource}, it holds nothing open and can be read any number of times.
 */
public interface FeedbackSource {

  /** The ratings at this path, or nothing where it holds only items. */
  static Optional<FeedbackSource> open(Path path, FileOptions options) {
    return ItemSource.open(path, options).feedback();
  }

  /** How the path is understood, such as which column is which; safe to print. */
  String description();

  /** Hands each user and what they did to the sink, in the file's order, on the calling thread. */
  ReadCounts read(Progress progress, BiConsumer<String, Feedback> sink);
}
