package io.medley.embedders;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes an embedder from a model and from the files that say how to prepare its input. */
final class ModelFiles {
  // all-MiniLM-L6-v2, by Nils Reimers and the sentence-transformers project; Apache License 2.0.
  private static final String BUNDLED_MODEL = "/all-minilm-l6-v2-q.onnx";
  private static final String BUNDLED_TOKENIZER = "/all-minilm-l6-v2-q-tokenizer.json";

  /** The size of BERT's English vocabulary, as it is and padded to a multiple of 64. */
  private static final List<Integer> BERT_TOKENS = List.of(30_522, 30_528);

  private static final int DIGEST_BYTES = 6;
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Path file;
  private final Consumer<String> warnings;

  // Of everything that shapes the vectors.
  private final MessageDigest digest;

  private ModelFiles(Path file, Consumer<String> warnings) {
    this.file = file;
    this.warnings = warnings;
    try {
      digest = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java has SHA-256", e);
    }
  }

  static Embedder bundled() {
    try {
      return new TextModelEmbedder(
          "text", OnnxModel.of(resource(BUNDLED_MODEL)), bundledTokenizer(), Pooling.MEAN);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static WordPiece bundledTokenizer() throws IOException {
    return WordPiece.ofTokenizer(JSON.readTree(resource(BUNDLED_TOKENIZER)));
  }

  static Embedder open(Path file, Consumer<String> warnings) {
    try {
      if (!Files.isRegularFile(file)) {
        throw new IllegalArgumentException("no such file");
      }
      return new ModelFiles(file, warnings).open();
    } catch (IOException | IllegalArgumentException e) {
      throw new IllegalArgumentException("cannot use the model " + file + ": " + e.getMessage(), e);
    }
  }

  private Embedder open() throws IOException {
    OnnxModel model = OnnxModel.of(file);
    try {
      try (OutputStream out = new DigestOutputStream(OutputStream.nullOutputStream(), digest)) {
        Files.copy(file, out);
        for (Path weights : ExternalWeights.of(file)) {
          Files.copy(weights, out);
        }
      }
      if (TextModelEmbedder.fits(model)) {
        WordPiece own = ownTokenizer();
        WordPiece tokenizer = own != null ? own : bundledTokenizer();
        Pooling pooling = pooling();
        noteStep(!tokenizer.isPlainBert(), "own words");
        noteStep(pooling != Pooling.MEAN, pooling.name());
        TextModelEmbedder embedder = new TextModelEmbedder(name(), model, tokenizer, pooling);
        if (own == null) {
          requireBertsVocabulary(embedder);
        }
        return embedder;
      }
      if (ImageModelEmbedder.fits(model)) {
        JsonNode preparation = imagePreparation();
        noteStep(CentreCrop.of(preparation) != null, "centre crop");
        return new ImageModelEmbedder(name(), model, preparation);
      }
      throw new IllegalArgumentException(
          "it takes %s; a text model takes token ids [batch, tokens], and an image model one picture [batch, 3, height, width]"
              .formatted(inputsInWords(model)));
    } catch (IOException | RuntimeException e) {
      model.close();
      throw e;
    }
  }

  private @Nullable WordPiece ownTokenizer() throws IOException {
    String json = companion("tokenizer.json");
    if (json != null) {
      return WordPiece.ofTokenizer(JSON.readTree(json));
    }
    String vocabulary = companion("vocab.txt");
    return vocabulary == null ? null : WordPiece.ofVocabulary(vocabulary.lines().toList());
  }

  /** With another vocabulary each word would be read as some other. Its size gives that away. */
  private void requireBertsVocabulary(TextModelEmbedder model) {
    String missing = "no tokenizer.json or vocab.txt beside it";
    boolean fits =
        model.knowsToken(Integer.MAX_VALUE)
            || BERT_TOKENS.stream()
                .anyMatch(size -> model.knowsToken(size - 1) && !model.knowsToken(size));
    if (!fits) {
      throw new IllegalArgumentException(
          "it has " + missing + ", and its vocabulary is not BERT's English one");
    }
    warnings.accept(file + " has " + missing + ", so BERT's English one is assumed");
  }

  private Pooling pooling() throws IOException {
    Path config = beside("1_Pooling/config.json");
    return config == null ? Pooling.MEAN : Pooling.of(JSON.readTree(config.toFile()));
  }

  /**
   * A step beyond the usual ones is part of the name, so that vectors made without it are made
   * again.
   */
  private void noteStep(boolean taken, String step) {
    if (taken) {
      digest.update(step.getBytes(UTF_8));
    }
  }

  private JsonNode imagePreparation() throws IOException {
    String json = companion("preprocessor_config.json");
    return json == null ? MissingNode.getInstance() : JSON.readTree(json);
  }

  /** A file beside the model or, as Hugging Face lays them out, beside its {@code onnx} folder. */
  private @Nullable Path beside(String name) {
    Path folder = file.toAbsolutePath().resolveSibling("");
    Path companion = folder.resolve(name);
    if (!Files.exists(companion) && folder.endsWith("onnx")) {
      companion = folder.resolveSibling(name);
    }
    return Files.exists(companion) ? companion : null;
  }

  /** The text of a file beside the model, which becomes part of its name. */
  private @Nullable String companion(String name) throws IOException {
    Path companion = beside(name);
    if (companion == null) {
      return null;
    }
    byte[] bytes = Files.readAllBytes(companion);
    digest.update(bytes);
    return new String(bytes, UTF_8);
  }

  /** Called once all of the files have been read. */
  private String name() {
    return file.getFileName() + "@" + HexFormat.of().formatHex(digest.digest(), 0, DIGEST_BYTES);
  }

  private static String inputsInWords(OnnxModel model) {
    return model.inputs().entrySet().stream()
        .map(
            input ->
                "%s (%s %s)"
                    .formatted(
                        input.getKey(),
                        input.getValue().type,
                        Arrays.toString(input.getValue().getShape())))
        .collect(Collectors.joining(", "));
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream in = ModelFiles.class.getResourceAsStream(name)) {
      if (in == null) {
        throw new IOException("the jar that holds " + name + " is not on the class path");
      }
      return in.readAllBytes();
    }
  }
}
