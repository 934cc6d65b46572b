package io.medley.embedders;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * The embedders, by name.
 *
 * <pre>{@code
 * try (Embedder embedder = Embedders.open("text", System.err::println)) {
 *   float[] features = embedder.embed(Content.of("Alien", "A crew is hunted aboard its ship."));
 * }
 * }</pre>
 */
public final class Embedders {
  /** The embedders that need no file. */
  public static final List<String> NAMES = List.of("words", "text", "look", "pixels");

  /** What an option or a setting says in place of a name to ask that nothing is embedded. */
  public static final String NONE = "none";

  private Embedders() {}

  /**
   * The embedder with one of the {@link #NAMES}, or that of a file whose name ends in {@code
   * .onnx}. Where a model is asked for and ONNX Runtime's native library cannot load, the result is
   * {@link #words}, and the warnings are told so.
   *
   * @throws IllegalArgumentException if the name is unknown, or the file is not a usable model
   */
  public static Embedder open(String name, Consumer<String> warnings) {
    try {
      return switch (name) {
        case "words" -> words();
        case "look" -> look();
        case "pixels" -> pixels();
        case "text" -> ModelFiles.bundled();
        default -> ModelFiles.open(modelFile(name), warnings);
      };
    } catch (OnnxModel.RuntimeUnavailableException e) {
      warnings.accept(
          "ONNX Runtime cannot load here (%s), so 'words' stands in for '%s'"
              .formatted(e.getMessage(), name));
      return words();
    }
  }

  /** Weighted words, in any language. It needs no model. */
  public static Embedder words() {
    return new WordsEmbedder();
  }

  /** The directions of a picture's edges, and its colours, on a coarse grid. */
  public static Embedder look() {
    return new LookEmbedder();
  }

  /** Red, green and blue from 0 to 255 for each of 32 x 32 pixels, row by row. */
  public static Embedder pixels() {
    return new PixelsEmbedder();
  }

  /**
   * The vector of a search text. It is all zeros where a model can make nothing of the text, since
   * the model would otherwise place it near some items by chance.
   */
  public static float[] vectorOfQuery(Embedder embedder, String text) {
    return embedder instanceof TextModelEmbedder model && !model.makesSenseOf(text)
        ? new float[embedder.dimension()]
        : embedder.embed(Content.of(text, ""));
  }

  /** Whether {@link #open} takes this name for the path of a model. */
  public static boolean isModelFile(String name) {
    return name.toLowerCase(Locale.ROOT).endsWith(".onnx");
  }

  /**
   * Why an embedder is of no use where so few of the items have anything for it to read, and most
   * vectors would be blank. It is empty from half of the items on.
   */
  public static Optional<String> whyBlank(
      String name, Embedder.Medium medium, long readable, long items) {
    String part = medium == Embedder.Medium.TEXT ? "a title or a description" : "a thumbnail";
    return 2 * readable >= items
        ? Optional.empty()
        : Optional.of("'%s' reads %s, which most of the items lack".formatted(name, part));
  }

  private static Path modelFile(String name) {
    if (!isModelFile(name)) {
      throw new IllegalArgumentException(
          "the embedder '%s' is unknown; use %s or a FILE.onnx"
              .formatted(name, String.join(", ", NAMES)));
    }
    return Path.of(name);
  }
}
