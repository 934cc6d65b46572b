package io.medley.embedders;

import ai.onnxruntime.OnnxJavaType;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.TensorInfo;
import com.fasterxml.jackson.databind.JsonNode;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import org.jspecify.annotations.Nullable;

/** A model whose one input is a picture, with the colours as its second axis or as its last. */
final class ImageModelEmbedder implements Embedder {
  private static final int USUAL_SIDE = 224;
  private static final double[] IMAGENET_MEAN = {0.485, 0.456, 0.406};
  private static final double[] IMAGENET_DEVIATION = {0.229, 0.224, 0.225};

  private final String name;
  private final OnnxModel model;
  private final boolean channelsFirst;
  private final int channels;
  private final int height;
  private final int width;
  private final @Nullable CentreCrop crop;
  private final double scale;
  private final double[] mean = new double[3];
  private final double[] deviation = {1, 1, 1};
  private final int dimension;

  /**
   * Takes over the model.
   *
   * @param preparation the content of a Hugging Face {@code preprocessor_config.json}, or nothing
   */
  ImageModelEmbedder(String name, OnnxModel model, JsonNode preparation) {
    this.name = name;
    this.model = model;
    long[] shape = model.inputs().values().iterator().next().getShape();
    channelsFirst = isChannels(shape[1]) || !isChannels(shape[3]);
    channels = shape[channelsFirst ? 1 : 3] == 1 ? 1 : 3;
    height = side(shape[channelsFirst ? 2 : 1], preparation, "height");
    width = side(shape[channelsFirst ? 3 : 2], preparation, "width");
    crop = CentreCrop.of(preparation);
    boolean rescaled = preparation.path("do_rescale").asBoolean(true);
    scale = rescaled ? preparation.path("rescale_factor").asDouble(1 / 255.0) : 1;
    for (int c = 0; c < channels && preparation.path("do_normalize").asBoolean(true); c++) {
      mean[c] = preparation.path("image_mean").path(c).asDouble(IMAGENET_MEAN[c]);
      deviation[c] = preparation.path("image_std").path(c).asDouble(IMAGENET_DEVIATION[c]);
    }
    float[] ramp = new float[3 * width * height];
    for (int i = 0; i < ramp.length; i++) {
      ramp[i] = i % 256;
    }
    dimension = vectorOf(new Pixels(width, height, ramp)).length;
  }

  static boolean fits(OnnxModel model) {
    return model.inputs().size() == 1
        && model.inputs().values().stream()
            .allMatch(
                form ->
                    form.getShape().length == 4
                        && (form.type == OnnxJavaType.FLOAT || form.type == OnnxJavaType.UINT8));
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
    return Medium.PICTURE;
  }

  @Override
  public float[] embed(Content content) {
    Picture picture = content.picture();
    if (picture == null) {
      return new float[dimension];
    }
    return vectorOf((crop == null ? picture : crop.apply(picture)).resized(width, height));
  }

  @Override
  public void close() {
    model.close();
  }

  private float[] vectorOf(Pixels pixels) {
    OnnxModel.Output output =
        model.run((environment, input, form) -> tensor(environment, form, pixels));
    boolean mapForEachFeature = channelsFirst && output.shape().length == 4;
    return Vectors.normalise(
        mapForEachFeature ? meanOfEachMap(output) : output.meanOfRows(Integer.MAX_VALUE));
  }

  private OnnxTensor tensor(OrtEnvironment environment, TensorInfo form, Pixels pixels)
      throws OrtException {
    float[] samples = channels == 1 ? pixels.grey() : pixels.rgb();
    float[] floats = new float[samples.length];
    byte[] bytes = new byte[samples.length];
    for (int i = 0; i < samples.length; i++) {
      int c = i % channels;
      int to = channelsFirst ? c * width * height + i / channels : i;
      floats[to] = (float) ((samples[i] * scale - mean[c]) / deviation[c]);
      bytes[to] = (byte) Math.round(samples[i]);
    }
    long[] shape =
        channelsFirst
            ? new long[] {1, channels, height, width}
            : new long[] {1, height, width, channels};
    return form.type == OnnxJavaType.UINT8
        ? OnnxTensor.createTensor(environment, ByteBuffer.wrap(bytes), shape, form.type)
        : OnnxTensor.createTensor(environment, FloatBuffer.wrap(floats), shape);
  }

  private static float[] meanOfEachMap(OnnxModel.Output output) {
    float[] means = new float[(int) output.shape()[1]];
    int area = output.values().limit() / means.length;
    for (int i = 0; i < output.values().limit(); i++) {
      means[i / area] += output.values().get(i) / area;
    }
    return means;
  }

  private static boolean isChannels(long length) {
    return length == 1 || length == 3;
  }

  private static int side(long declared, JsonNode preparation, String axis) {
    JsonNode size = preparation.path(preparation.has("crop_size") ? "crop_size" : "size");
    int square = size.asInt(size.path("shortest_edge").asInt(USUAL_SIDE));
    return declared > 0 ? (int) declared : size.path(axis).asInt(square);
  }
}
