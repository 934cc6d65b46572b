package io.medley.solvers.adaptive;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.CRC32;

/**
 * A policy's stored form: the letters {@code MARG}, a format version, these fields in big-endian
 * order with a count before each list, and a CRC-32 of all that.
 */
record SavedPolicy(
    int size,
    int k,
    int rank,
    long seed,
    double keepProbability,
    long valueQueries,
    long independenceQueries,
    double expectedValue,
    int pending,
    List<Step> steps) {

  /** The value of {@code pending} before the next element has been worked out. */
  static final int UNDECIDED = -1;

  /** The value of {@code pending} when there is no next element. */
  static final int FINISHED = -2;

  private static final int MAGIC = 0x4d415247;
  private static final int VERSION = 1;
  private static final int FIXED_BYTES = 8 * Integer.BYTES + 5 * Long.BYTES;

  record Step(int element, double[] state) {}

  byte[] encode() {
    long stepBytes = steps.stream().mapToLong(step -> 8L + 8L * step.state().length).sum();
    ByteBuffer out = ByteBuffer.allocate(Math.toIntExact(FIXED_BYTES + stepBytes));
    out.putInt(MAGIC).putInt(VERSION).putInt(size).putInt(k).putInt(rank);
    out.putLong(seed).putDouble(keepProbability).putLong(valueQueries).putLong(independenceQueries);
    out.putDouble(expectedValue).putInt(pending).putInt(steps.size());
    for (Step step : steps) {
      out.putInt(step.element()).putInt(step.state().length);
      for (double number : step.state()) {
        out.putDouble(number);
      }
    }
    return out.putInt(checksum(out.array())).array();
  }

  static SavedPolicy decode(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (bytes.length < 2 * Integer.BYTES || in.getInt() != MAGIC) {
      throw new IllegalArgumentException("these bytes are not a saved policy");
    }
    int version = in.getInt();
    if (version != VERSION) {
      throw new IllegalArgumentException(
          "the saved policy has format version " + version + "; this release reads " + VERSION);
    }
    if (in.getInt(bytes.length - Integer.BYTES) != checksum(bytes)) {
      throw damaged();
    }
    try {
      SavedPolicy saved =
          new SavedPolicy(
              in.getInt(),
              in.getInt(),
              in.getInt(),
              in.getLong(),
              in.getDouble(),
              in.getLong(),
              in.getLong(),
              in.getDouble(),
              in.getInt(),
              readSteps(in));
      if (saved.pending < FINISHED || in.remaining() != Integer.BYTES) {
        throw damaged();
      }
      return saved;
    } catch (BufferUnderflowException e) {
      throw damaged();
    }
  }

  private static List<Step> readSteps(ByteBuffer in) {
    List<Step> steps = new ArrayList<>();
    for (int left = readCount(in); left > 0; left--) {
      int element = in.getInt();
      double[] state = new double[readCount(in)];
      for (int i = 0; i < state.length; i++) {
        state[i] = in.getDouble();
      }
      steps.add(new Step(element, state));
    }
    return steps;
  }

  private static int readCount(ByteBuffer in) {
    int count = in.getInt();
    if (count < 0 || count > in.remaining() / Long.BYTES) {
      throw damaged();
    }
    return count;
  }

  private static int checksum(byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, bytes.length - Integer.BYTES);
    return (int) crc.getValue();
  }

  private static IllegalArgumentException damaged() {
    return new IllegalArgumentException("the saved policy is damaged or cut short");
  }
}
