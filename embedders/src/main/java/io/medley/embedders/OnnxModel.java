package io.medley.embedders;

import ai.onnxruntime.NodeInfo;
import ai.onnxruntime.OnnxTensor;
import ai.onnxruntime.OnnxValue;
import ai.onnxruntime.OrtEnvironment;
import ai.onnxruntime.OrtException;
import ai.onnxruntime.OrtLoggingLevel;
import ai.onnxruntime.OrtSession;
import ai.onnxruntime.TensorInfo;
import java.nio.FloatBuffer;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.locks.ReadWriteLock;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.regex.Pattern;

/**
 * A model in ONNX Runtime. It runs one input at a time, on the caller's thread: a quantised model
 * scales its numbers by the whole batch, so in a batch one item would change another's vector.
 */
final class OnnxModel implements AutoCloseable {
  /** ONNX Runtime's native library does not load on this machine. */
  static final class RuntimeUnavailableException extends RuntimeException {
    RuntimeUnavailableException(Throwable cause) {
      super(cause.getCause() == null ? cause.toString() : cause.getCause().toString(), cause);
    }
  }

  /** Makes the tensor for one of the model's inputs. */
  interface Inputs {
    OnnxTensor make(OrtEnvironment environment, String name, TensorInfo form) throws OrtException;
  }

  /** The numbers that a model answered with, row by row. */
  record Output(long[] shape, FloatBuffer values) {
    /** How many rows there are, where a row runs along the last axis. */
    int rows() {
      return values.limit() / (int) shape[shape.length - 1];
    }

    float[] row(int index) {
      float[] row = new float[(int) shape[shape.length - 1]];
      values.get(index * row.length, row);
      return row;
    }

    /** The mean of the first {@code rows} rows. */
    float[] meanOfRows(int rows) {
      float[] mean = new float[(int) shape[shape.length - 1]];
      int count = Math.min(rows, rows());
      for (int row = 0; row < count; row++) {
        for (int i = 0; i < mean.length; i++) {
          mean[i] += values.get(row * mean.length + i) / count;
        }
      }
      return mean;
    }
  }

  private interface Loader {
    OrtSession load(OrtEnvironment environment, OrtSession.SessionOptions options)
        throws OrtException;
  }

  // The outputs that exporters give to a whole input's vector, and to its parts' vectors.
  private static final List<String> KNOWN_OUTPUTS =
      List.of(
          "sentence_embedding", "text_embeds", "image_embeds", "embedding", "last_hidden_state");

  private static final Pattern SOURCE_PLACE =
      Pattern.compile(
          "^Error code - \\w+ - message: (Load model from .*? failed:)?(\\S+:\\d+ .*?(&|\\*|\\w)\\) )?");

  private final OrtEnvironment environment = startRuntime();
  private final OrtSession session;
  private final Map<String, TensorInfo> inputs = new LinkedHashMap<>();
  private final String output;

  // Closing a session under a running thread would crash the process.
  private final ReadWriteLock inUse = new ReentrantReadWriteLock();
  private boolean closed;

  private OnnxModel(Loader loader) {
    try (OrtSession.SessionOptions options = new OrtSession.SessionOptions()) {
      options.setIntraOpNumThreads(1);
      session = loader.load(environment, options);
      for (NodeInfo input : session.getInputInfo().values()) {
        if (input.getInfo() instanceof TensorInfo form) {
          inputs.put(input.getName(), form);
        }
      }
    } catch (OrtException e) {
      throw new IllegalArgumentException(
          "ONNX Runtime " + environment.getVersion() + " cannot read it: " + reason(e), e);
    }
    Set<String> outputs = session.getOutputNames();
    output =
        KNOWN_OUTPUTS.stream()
            .filter(outputs::contains)
            .findFirst()
            .orElse(outputs.stream().findFirst().orElse(""));
  }

  static OnnxModel of(byte[] model) {
    return new OnnxModel((environment, options) -> environment.createSession(model, options));
  }

  static OnnxModel of(Path file) {
    return new OnnxModel(
        (environment, options) -> environment.createSession(file.toString(), options));
  }

  /** The type and shape of each input, by name. A length that may vary is negative. */
  Map<String, TensorInfo> inputs() {
    return inputs;
  }

  Output run(Inputs maker) {
    Map<String, OnnxTensor> tensors = new HashMap<>();
    inUse.readLock().lock();
    try {
      if (closed) {
        throw new IllegalStateException("the embedder is closed");
      }
      for (Map.Entry<String, TensorInfo> input : inputs.entrySet()) {
        tensors.put(input.getKey(), maker.make(environment, input.getKey(), input.getValue()));
      }
      try (OrtSession.Result result = session.run(tensors, Set.of(output))) {
        return numbers(result.get(0));
      }
    } catch (OrtException e) {
      throw new IllegalArgumentException("the model failed: " + reason(e), e);
    } finally {
      tensors.values().forEach(OnnxTensor::close);
      inUse.readLock().unlock();
    }
  }

  @Override
  public void close() {
    inUse.writeLock().lock();
    try {
      if (!closed) {
        closed = true;
        session.close();
      }
    } catch (OrtException e) {
      throw new IllegalStateException(e);
    } finally {
      inUse.writeLock().unlock();
    }
  }

  private Output numbers(OnnxValue value) {
    FloatBuffer values = value instanceof OnnxTensor tensor ? tensor.getFloatBuffer() : null;
    if (values == null || values.limit() < 2) {
      throw new IllegalArgumentException(
          "the model's output '" + output + "' is not a vector of floats");
    }
    for (int i = 0; i < values.limit(); i++) {
      if (!Float.isFinite(values.get(i))) {
        throw new IllegalArgumentException("the model gave " + values.get(i) + " as a feature");
      }
    }
    return new Output(((OnnxTensor) value).getInfo().getShape(), values);
  }

  /** The first line of a failure, without the place in the runtime's C++ source. */
  private static String reason(OrtException failure) {
    String reason =
        SOURCE_PLACE
            .matcher(String.valueOf(failure.getMessage()))
            .replaceFirst("")
            .strip()
            .lines()
            .findFirst()
            .orElse("");
    boolean tooNew = reason.contains("IR version") || reason.contains("pset");
    return tooNew ? reason + "; export it with ir_version 10 and opset 21, or lower ones" : reason;
  }

  private static OrtEnvironment startRuntime() {
    try {
      // Failures reach us as exceptions, so the library need not print them too.
      OrtEnvironment environment =
          OrtEnvironment.getEnvironment(OrtLoggingLevel.ORT_LOGGING_LEVEL_FATAL, "medley");
      environment.setTelemetry(false);
      return environment;
    } catch (LinkageError | OrtException e) {
      throw new RuntimeUnavailableException(e);
    }
  }
}
