package io.medley.app.files.parquet;

import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.util.zip.CRC32;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.page.DataPage;
import org.apache.parquet.column.page.DataPageV1;
import org.apache.parquet.column.page.DataPageV2;
import org.apache.parquet.column.page.DictionaryPage;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.DictionaryPageHeader;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * The pages of one column in one row group, read as they are needed. Parquet's own file reader
 * holds a whole row group, which is often the whole file, and needs Hadoop.
 */
final class ColumnPages implements PageReader {
  /** Hears of memory that is about to be taken, or with a negative count, given back. */
  interface Memory {
    void take(long bytes) throws IOException;
  }

  private final FileChannel channel;
  private final ColumnMetaData chunk;
  private final Memory memory;
  private final @Nullable DictionaryPage dictionary;
  private long position;
  private long valuesRead;
  private long pageBytes;

  ColumnPages(FileChannel channel, ColumnMetaData chunk, Memory memory) throws IOException {
    this.channel = channel;
    this.chunk = chunk;
    this.memory = memory;
    long dictionaryAt = chunk.getDictionary_page_offset();
    long dataAt = chunk.getData_page_offset();
    long start = dictionaryAt > 0 && (dictionaryAt < dataAt || dataAt == 0) ? dictionaryAt : dataAt;
    position = start;
    PageHeader first = readHeader();
    if (first.isSetDictionary_page_header()) {
      DictionaryPageHeader header = first.getDictionary_page_header();
      byte[] entries = unpacked(first);
      // The decoder makes an object of each entry, and keeps them until the row group ends.
      memory.take(16L * header.getNum_values());
      pageBytes = 0;
      dictionary =
          new DictionaryPage(
              BytesInput.from(entries), header.getNum_values(), encoding(header.getEncoding()));
    } else {
      dictionary = null;
      position = start;
    }
  }

  @Override
  public @Nullable DictionaryPage readDictionaryPage() {
    return dictionary;
  }

  @Override
  public long getTotalValueCount() {
    return chunk.getNum_values();
  }

  @Override
  public @Nullable DataPage readPage() {
    try {
      while (valuesRead < chunk.getNum_values()) {
        PageHeader header = readHeader();
        if (header.isSetData_page_header() || header.isSetData_page_header_v2()) {
          DataPage page = header.isSetData_page_header() ? version1(header) : version2(header);
          valuesRead += page.getValueCount();
          return page;
        }
        stored(header);
      }
      return null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private DataPage version1(PageHeader header) throws IOException {
    DataPageHeader data = header.getData_page_header();
    return new DataPageV1(
        BytesInput.from(unpacked(header)),
        data.getNum_values(),
        header.getUncompressed_page_size(),
        null,
        encoding(data.getRepetition_level_encoding()),
        encoding(data.getDefinition_level_encoding()),
        encoding(data.getEncoding()));
  }

  /** Here the levels, which say where nulls and lists are, come first and are never compressed. */
  private DataPage version2(PageHeader header) throws IOException {
    DataPageHeaderV2 data = header.getData_page_header_v2();
    byte[] stored = stored(header);
    int repetitions = data.getRepetition_levels_byte_length();
    int levels = repetitions + data.getDefinition_levels_byte_length();
    if (repetitions < 0 || levels < repetitions || levels > stored.length) {
      throw new EOFException();
    }
    CompressionCodec codec =
        data.isIs_compressed() ? chunk.getCodec() : CompressionCodec.UNCOMPRESSED;
    byte[] values =
        Decompression.unpack(codec, stored, levels, header.getUncompressed_page_size() - levels);
    return DataPageV2.uncompressed(
        data.getNum_rows(),
        data.getNum_nulls(),
        data.getNum_values(),
        BytesInput.from(stored, 0, repetitions),
        BytesInput.from(stored, repetitions, levels - repetitions),
        encoding(data.getEncoding()),
        BytesInput.from(values),
        null);
  }

  private PageHeader readHeader() throws IOException {
    // The stream is not closed, since that would close the channel.
    InputStream buffered =
        new BufferedInputStream(Channels.newInputStream(channel.position(position)), 512);
    BoundedInputStream counted = BoundedInputStream.builder().setInputStream(buffered).get();
    PageHeader header = Util.readPageHeader(counted);
    position += counted.getCount();
    return header;
  }

  private byte[] unpacked(PageHeader header) throws IOException {
    return Decompression.unpack(
        chunk.getCodec(), stored(header), 0, header.getUncompressed_page_size());
  }

  private byte[] stored(PageHeader header) throws IOException {
    int size = header.getCompressed_page_size();
    if (size < 0 || header.getUncompressed_page_size() < 0 || position + size > channel.size()) {
      throw new EOFException();
    }
    long bytes = Math.max(size, header.getUncompressed_page_size());
    memory.take(bytes - pageBytes);
    pageBytes = bytes;
    byte[] stored = new byte[size];
    IOUtils.readFully(channel.position(position), ByteBuffer.wrap(stored));
    position += size;
    if (header.isSetCrc()) {
      CRC32 checksum = new CRC32();
      checksum.update(stored);
      if ((int) checksum.getValue() != header.getCrc()) {
        throw new IOException("it is damaged: a page does not match its checksum");
      }
    }
    return stored;
  }

  private static Encoding encoding(org.apache.parquet.format.Encoding stored) {
    return Encoding.valueOf(stored.name());
  }
}
