package io.medley.app.files.parquet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.medley.app.files.input.ReadLimits;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.commons.io.IOUtils;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.column.page.PageReader;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.RecordReader;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/** One reading of the records in one Parquet file. */
final class ParquetRecords implements Closeable {
  /** The footer's length and the letters PAR1. */
  private static final int TAIL_BYTES = 8;

  /** How many times larger a footer is in memory than in the file, roughly. */
  private static final int FOOTER_GROWTH = 8;

  private final FileChannel channel;
  private final FileMetaData footer;
  private final SchemaNode schema;
  private final Iterator<RowGroup> groups;
  private @Nullable RecordReader<@Nullable Object[]> group;
  private long leftInGroup;
  private long recordsRead;
  private long heldBytes;

  ParquetRecords(Path file) throws IOException {
    channel = FileChannel.open(file);
    try {
      footer = readFooter(channel);
      schema = SchemaNode.parse(footer.getSchema().iterator(), 0);
      groups = footer.getRow_groups().iterator();
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw explained(e);
    }
  }

  List<String> columns() {
    return schema.children().stream().map(SchemaNode::name).toList();
  }

  /** A value for each column, or null after the last record. */
  @Nullable Object @Nullable [] next() throws IOException {
    try {
      while (group == null || leftInGroup <= 0) {
        if (!groups.hasNext()) {
          return null;
        }
        open(groups.next());
      }
      leftInGroup--;
      recordsRead++;
      return group.read();
    } catch (IOException | RuntimeException e) {
      throw explained(e);
    }
  }

  double share() {
    return Math.min(1, recordsRead / (double) Math.max(1, footer.getNum_rows()));
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }

  private static FileMetaData readFooter(FileChannel channel) throws IOException {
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
    channel.position(channel.size() - TAIL_BYTES - length);
    FileMetaData footer =
        Util.readFileMetaData(new BufferedInputStream(Channels.newInputStream(channel)));
    if (footer.isSetEncryption_algorithm()) {
      throw new IOException("it is encrypted");
    }
    if (footer.getSchemaSize() > ReadLimits.COLUMNS) {
      throw new IOException("it has more columns than the limit of " + ReadLimits.COLUMNS);
    }
    return footer;
  }

  private void open(RowGroup next) throws IOException {
    leftInGroup = next.getNum_rows();
    if (leftInGroup <= 0) {
      return;
    }
    group = null;
    heldBytes = 0;
    Map<List<String>, PageReader> pages = new HashMap<>();
    for (ColumnChunk chunk : next.getColumns()) {
      pages.put(
          chunk.getMeta_data().getPath_in_schema(),
          new ColumnPages(channel, chunk.getMeta_data(), this::take));
    }
    group =
        new ColumnIOFactory(footer.getCreated_by())
            .getColumnIO(new MessageType(schema.name(), schema.childTypes()))
            .getRecordReader(new GroupPages(pages, leftInGroup), new RecordAssembler(schema));
  }

  private void take(long bytes) throws IOException {
    heldBytes += bytes;
    ReadLimits.checkHeld("a page of each column", heldBytes);
  }

  /** The library wraps our own messages, and its own mean nothing to a user. */
  private static IOException explained(Exception failure) {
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

  private record GroupPages(Map<List<String>, PageReader> pages, long rows)
      implements PageReadStore {
    @Override
    public PageReader getPageReader(ColumnDescriptor column) {
      return Objects.requireNonNull(pages.get(List.of(column.getPath())));
    }

    @Override
    public long getRowCount() {
      return rows;
    }
  }
}
