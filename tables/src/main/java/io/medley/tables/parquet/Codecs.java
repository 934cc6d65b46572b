package io.medley.tables.parquet;

import com.github.luben.zstd.Zstd;
import io.medley.tables.input.ReadLimits;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import net.jpountz.lz4.LZ4Factory;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.xerial.snappy.Snappy;

/**
 * Unpacks pages, within the limit on their size. Parquet's own codecs have no limit, and need
 * Hadoop for gzip.
 */
final class Codecs implements CompressionCodecFactory {
  /** The sum of each column's largest page in the current row group. */
  private long heldBytes;

  @Override
  public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
    return new ColumnCodec(codec);
  }

  @Override
  public BytesInputCompressor getCompressor(CompressionCodecName codec) {
    throw new UnsupportedOperationException("Parquet is only read");
  }

  /** Forgets the pages of the last row group. */
  @Override
  public void release() {
    heldBytes = 0;
  }

  private static int gunzip(byte[] packed, byte[] page) throws IOException {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(packed))) {
      return in.readNBytes(page, 0, page.length);
    }
  }

  private final class ColumnCodec implements BytesInputDecompressor {
    private final CompressionCodecName codec;
    private long largestPage;

    ColumnCodec(CompressionCodecName codec) {
      this.codec = codec;
    }

    @Override
    public BytesInput decompress(BytesInput stored, int size) throws IOException {
      long growth = Math.max(0, Math.max(stored.size(), size) - largestPage);
      largestPage += growth;
      heldBytes += growth;
      ReadLimits.checkHeld("a page of each column", heldBytes);
      byte[] packed = new byte[(int) stored.size()];
      stored.toInputStream().readNBytes(packed, 0, packed.length);
      if (codec == CompressionCodecName.UNCOMPRESSED) {
        return BytesInput.from(packed);
      }
      byte[] page = new byte[size];
      if (size > 0 && unpack(packed, page) != size) {
        throw new IOException("it is cut short or damaged");
      }
      return BytesInput.from(page);
    }

    @Override
    public void decompress(ByteBuffer stored, int storedSize, ByteBuffer page, int size) {
      throw new UnsupportedOperationException("pages are unpacked on the heap");
    }

    @Override
    public void release() {}

    private long unpack(byte[] packed, byte[] page) throws IOException {
      return switch (codec) {
        // Snappy's native code trusts its input, and does not check the room that it is given.
        case SNAPPY ->
            Snappy.uncompressedLength(packed) == page.length
                ? Snappy.uncompress(packed, 0, packed.length, page, 0)
                : -1;
        case ZSTD -> Zstd.decompress(page, packed);
        case LZ4_RAW -> LZ4Factory.safeInstance().safeDecompressor().decompress(packed, page);
        case GZIP -> gunzip(packed, page);
        default ->
            throw new IOException(
                "it is compressed with " + codec + "; save it with Snappy, Zstandard or gzip");
      };
    }
  }
}
