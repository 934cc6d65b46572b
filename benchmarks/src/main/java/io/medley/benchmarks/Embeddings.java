package io.medley.benchmarks;

import io.medley.embedders.Embedder;
import io.medley.embedders.Embedders;
import java.io.BufferedOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** Vectors in files of big-endian floats, for other processes to read. */
final class Embeddings {
  static final int DIMENSION = 384;

  private Embeddings() {}

  /** The file with MiniLM's vectors of the Netflix titles. It is kept for the next run. */
  static Path ofTitles(Bench bench) throws IOException {
    Path file = bench.out().resolve("titles.f32");
    if (!Files.exists(file)) {
      Path partial = bench.out().resolve("titles.partial");
      try (Embedder text = Embedders.open("text", EmbedSuite::refuseStandIn)) {
        write(text.embedAll(EmbedSuite.titles(bench)), partial);
      }
      Files.move(partial, file, StandardCopyOption.ATOMIC_MOVE);
    }
    return file;
  }

  static void write(List<float[]> vectors, Path file) throws IOException {
    try (DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Files.newOutputStream(file)))) {
      for (float[] vector : vectors) {
        for (float value : vector) {
          out.writeFloat(value);
        }
      }
    }
  }

  /** Reads vectors of {@link #DIMENSION} features. */
  static float[][] read(Path file) throws IOException {
    FloatBuffer floats = ByteBuffer.wrap(Files.readAllBytes(file)).asFloatBuffer();
    float[][] vectors = new float[floats.remaining() / DIMENSION][DIMENSION];
    for (float[] vector : vectors) {
      floats.get(vector);
    }
    return vectors;
  }
}
