package io.medley.embedders;

import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.TensorInfo;
import java.nio.IntBuffer;
import java.nio.LongBuffer;
import java.util.Arrays;

/** A model of BERT's kind: token ids go in, and the tokens' vectors are pooled into the text's. */
final class TextModelEmbedder implements Embedder {
  // What sentence-transformers gives MiniLM.
  private static final int MOST_TOKENS = 256;
  private static final int START_AND_END_MARKS = 2;

  private final String name;
  private final OnnxModel model;
  private final WordPiece tokenizer;
  private final Pooling pooling;
  private final int fixedLength;
  private final int dimension;

  /** Takes over the model. */
  TextModelEmbedder(String name, OnnxModel model, WordPiece tokenizer, Pooling pooling) {
    this.pooling = pooling;
    this.name = name;
    this.model = model;
    this.tokenizer = tokenizer;
    fixedLength = (int) model.inputs().values().iterator().next().getShape()[1];
    dimension = vectorOf(tokens("a")).length;
    if (vectorOf(tokens("a a a")).length != dimension) {
      throw new IllegalArgumentException("the length of its output changes with that of the text");
    }
  }

  /** Whether every input is a batch of rows of whole numbers. */
  static boolean fits(OnnxModel model) {
    return !model.inputs().isEmpty()
        && model.inputs().values().stream()
            .allMatch(
                form ->
                    form.getShape().length == 2
                        && (form.type == OnnxJavaType.INT64 || form.type == OnnxJavaType.INT32));
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public Medium medium() {
    return Medium.TEXT;
  }

  @Override
  public float[] embed(Content content) {
    long[] tokens = tokens(content.text());
    return tokens.length == START_AND_END_MARKS ? new float[dimension] : vectorOf(tokens);
  }

  @Override
  public void close() {
    model.close();
  }

  /** Whether the text has words that the model knows, and is not just some letters. */
  boolean makesSenseOf(String text) {
    return tokenizer.makesSenseOf(text);
  }

  /** Whether the model has a vector for this token. One that takes any id has them all. */
  boolean knowsToken(long id) {
    try {
      vectorOf(new long[] {id});
      return true;
    } catch (IllegalArgumentException beyondItsTable) {
      return false;
    }
  }

  private long[] tokens(String text) {
    return tokenizer.encode(text, fixedLength > 0 ? fixedLength : MOST_TOKENS);
  }

  private float[] vectorOf(long[] tokens) {
    OnnxModel.Output output =
        model.run((environment, input, form) -> tensor(environment, form, row(input, tokens)));
    return Vectors.normalise(pooling.apply(output, tokens.length));
  }

  private long[] row(String input, long[] tokens) {
    long[] row = new long[Math.max(tokens.length, fixedLength)];
    if (input.contains("mask")) {
      Arrays.fill(row, 0, tokens.length, 1);
    } else if (input.contains("position")) {
      Arrays.setAll(row, position -> position);
    } else if (!input.contains("type") && !input.contains("segment")) {
      Arrays.setAll(row, i -> i < tokens.length ? tokens[i] : tokenizer.padding());
    }
    return row;
  }

  private static OnnxTensor tensor(OrtEnvironment environment, TensorInfo form, long[] row)
      throws OrtException {
    long[] shape = {1, row.length};
    if (form.type == OnnxJavaType.INT32) {
      int[] narrow = Arrays.stream(row).mapToInt(Math::toIntExact).toArray();
      return OnnxTensor.createTensor(environment, IntBuffer.wrap(narrow), shape);
    }
    return OnnxTensor.createTensor(environment, LongBuffer.wrap(row), shape);
  }
}
