package io.medley.embedders;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SortedSet;
import java.util.TreeSet;

/** Finds the files beside an ONNX model that hold its weights. ONNX Runtime does not tell them. */
final class ExternalWeights {
  /** How Protocol Buffers start a tensor's entry {@code key: "location", value: FILE}. */
  private static final ByteBuffer LOCATION =
      ByteBuffer.wrap("\n\blocation\u0012".getBytes(ISO_8859_1));

  private ExternalWeights() {}

  /** For a model that ONNX Runtime has accepted, and that so is below 2 GB. */
  static SortedSet<Path> of(Path model) throws IOException {
    SortedSet<Path> files = new TreeSet<>();
    Path folder = model.toAbsolutePath().normalize().resolveSibling("");
    try (FileChannel channel = FileChannel.open(model)) {
      ByteBuffer bytes = channel.map(FileChannel.MapMode.READ_ONLY, 0, channel.size());
      int start = LOCATION.limit();
      for (int at = 0; at < bytes.limit() - start - 2; at++) {
        if (bytes.get(at) == LOCATION.get(0) && bytes.slice(at, start).equals(LOCATION)) {
          Path file = folder.resolve(text(bytes.position(at + start))).normalize();
          if (file.startsWith(folder) && Files.isRegularFile(file)) {
            files.add(file);
          }
        }
      }
    }
    return files;
  }

  /** A text after its length, which takes a second byte from 128 on. */
  private static String text(ByteBuffer bytes) {
    int first = bytes.get();
    int length = first >= 0 ? first : (first & 0x7F) | (bytes.get() & 0x7F) << 7;
    return UTF_8
        .decode(bytes.slice(bytes.position(), Math.min(length, bytes.remaining())))
        .toString();
  }
}
