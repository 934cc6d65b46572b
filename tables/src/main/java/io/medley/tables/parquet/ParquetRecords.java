package io.medley.tables.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.medley.tables.input.ReadLimits;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.PrimitiveIterator;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.metadata.BlockMetaData;
import org.apache.parquet.hadoop.metadata.FileMetaData;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** One reading of the records in one Parquet file. */
final class ParquetRecords implements Closeable {
  /** The footer's length and the letters PAR1. */
  private static final int TAIL_BYTES = 8;

  /** How many times larger a footer is in memory than in the file, roughly. */
  private static final int FOOTER_GROWTH = 8;

  private static final int DEEPEST = 50;

  private final Codecs codecs = new Codecs();
  private final ParquetFileReader reader;
  private final FileMetaData footer;
  private final long rows;
  private final PrimitiveIterator.OfInt groups;
  private @Nullable RecordReader<@Nullable Object[]> group;
  private long leftInGroup;
  private long recordsRead;

  ParquetRecords(Path file) throws IOException {
    FileChannel channel = FileChannel.open(file);
    try {
      checkTail(channel);
      ParquetReadOptions options =
          ParquetReadOptions.builder(new PlainParquetConfiguration())
              .withCodecFactory(codecs)
              .withPageChecksumVerification(true)
              .withUseHadoopVectoredIo(true)
              .withAllocator(MappedFile.BLOCKS)
              .withMaxAllocationInBytes(MappedFile.BLOCK_BYTES)
              .build();
      reader = ParquetFileReader.open(new LocalInputFile(file), options, new MappedFile(channel));
      footer = reader.getFileMetaData();
      rows = reader.getRecordCount();
      List<BlockMetaData> all = reader.getRowGroups();
      groups = IntStream.range(0, all.size()).filter(i -> all.get(i).getRowCount() > 0).iterator();
      checkSchema();
    } catch (IOException | RuntimeException | StackOverflowError e) {
      channel.close();
      // The library follows a schema to any depth before the limit can be checked.
      throw e instanceof StackOverflowError ? tooDeep() : explained(e);
    }
  }

  List<String> columns() {
    return footer.getSchema().getFields().stream().map(Type::getName).toList();
  }

  /** The numbers by which pandas knows the rows, if it wrote the file and left them out. */
  @Nullable PandasIndex index() {
    return PandasIndex.of(footer.getKeyValueMetaData().get("pandas"), rows);
  }

  /** A value for each column, or null after the last record. */
  @Nullable Object @Nullable [] next() throws IOException {
    try {
      while (group == null || leftInGroup <= 0) {
        if (!groups.hasNext()) {
          return null;
        }
        group = open(groups.nextInt());
      }
      leftInGroup--;
      recordsRead++;
      return group.read();
    } catch (IOException | RuntimeException e) {
      throw explained(e);
    }
  }

  double share() {
    return Math.min(1, recordsRead / (double) Math.max(1, rows));
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private RecordReader<@Nullable Object[]> open(int rowGroup) throws IOException {
    codecs.release();
    try {
      PageReadStore pages = reader.readRowGroup(rowGroup);
      leftInGroup = pages.getRowCount();
      return new ColumnIOFactory(footer.getCreatedBy())
          .getColumnIO(footer.getSchema())
          .getRecordReader(pages, new RecordAssembler(footer.getSchema()));
    } catch (OutOfMemoryError e) {
      // The library makes room for whatever size a page or a dictionary claims to have.
      throw new IOException(
          "it is damaged, or has a page that the heap cannot hold; give Java more, as in JAVA_OPTS=-Xmx8g",
          e);
    }
  }

  private static void checkTail(FileChannel channel) throws IOException {
    ByteBuffer tail = ByteBuffer.allocate(TAIL_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    IOUtils.readFully(channel.position(Math.max(0, channel.size() - TAIL_BYTES)), tail);
    String magic = new String(tail.array(), 4, 4, ISO_8859_1);
    if (magic.equals("PARE")) {
      throw new IOException("it is encrypted");
    }
    int length = tail.getInt(0);
    if (!magic.equals("PAR1") || length < 0 || length > channel.size() - TAIL_BYTES) {
      throw new EOFException();
    }
    ReadLimits.checkHeld("its footer", (long) FOOTER_GROWTH * length);
  }

  private void checkSchema() throws IOException {
    if (footer.getEncryptionType() != FileMetaData.EncryptionType.UNENCRYPTED) {
      throw new IOException("it is encrypted");
    }
    List<String[]> leaves = footer.getSchema().getPaths();
    if (leaves.size() > ReadLimits.COLUMNS) {
      throw new IOException("it has more columns than the limit of " + ReadLimits.COLUMNS);
    }
    if (leaves.stream().anyMatch(path -> path.length > DEEPEST)) {
      throw tooDeep();
    }
  }

  private static IOException tooDeep() {
    return new IOException("its fields are nested deeper than the limit of " + DEEPEST);
  }

  /** The library wraps our own messages, and its own mean nothing to a user. */
  private static IOException explained(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      StackTraceElement[] trace = cause.getStackTrace();
      boolean ours = trace.length > 0 && trace[0].getClassName().startsWith("io.medley.");
      boolean worded = cause instanceof IOException || cause instanceof IllegalArgumentException;
      if (ours && worded) {
        return new IOException(cause.getMessage(), failure);
      }
    }
    return new IOException("it is cut short or damaged", failure);
  }
}
