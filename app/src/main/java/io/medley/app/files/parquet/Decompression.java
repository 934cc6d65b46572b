package io.medley.app.files.parquet;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import net.jpountz.lz4.LZ4Factory;
import org.apache.parquet.format.CompressionCodec;
import org.xerial.snappy.Snappy;

/** Unpacks pages, with the libraries that Kafka's client brings along anyway. */
final class Decompression {
  private Decompression() {}

  /** The bytes from an offset on, unpacked; they must come to exactly this size. */
  static byte[] unpack(CompressionCodec codec, byte[] packed, int from, int size)
      throws IOException {
    int length = packed.length - from;
    if (codec == CompressionCodec.UNCOMPRESSED) {
      return from == 0 ? packed : Arrays.copyOfRange(packed, from, packed.length);
    }
    byte[] page = new byte[size];
    if (size == 0) {
      return page;
    }
    long unpacked =
        switch (codec) {
          // Snappy's native code trusts its input, and does not check the room that it is given.
          case SNAPPY ->
              Snappy.uncompressedLength(packed, from, length) == size
                  ? Snappy.uncompress(packed, from, length, page, 0)
                  : -1;
          case ZSTD -> Zstd.decompressByteArray(page, 0, size, packed, from, length);
          case LZ4_RAW ->
              LZ4Factory.safeInstance()
                  .safeDecompressor()
                  .decompress(packed, from, length, page, 0);
          case GZIP -> gunzip(new ByteArrayInputStream(packed, from, length), page);
          default ->
              throw new IOException(
                  "it is compressed with " + codec + "; save it with Snappy, Zstandard or gzip");
        };
    if (unpacked != size) {
      throw new IOException("it is cut short or damaged");
    }
    return page;
  }

  private static int gunzip(InputStream packed, byte[] page) throws IOException {
    try (InputStream in = new GZIPInputStream(packed)) {
      return in.readNBytes(page, 0, page.length);
    }
  }
}
