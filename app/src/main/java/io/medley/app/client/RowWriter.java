package io.medley.app.client;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.transport.Call;
import java.io.BufferedOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import org.apache.avro.specific.SpecificRecord;

/** Writes a file line by line. Once it is closed, the file is on the disk. */
final class RowWriter implements AutoCloseable {
  private final FileOutputStream file;
  private final BufferedOutputStream out;
  private long rows;

  RowWriter(Path path) throws IOException {
    file = new FileOutputStream(path.toFile());
    out = new BufferedOutputStream(file, 1 << 16);
  }

  /** A line of JSON. */
  void json(Object row) {
    line(Call.bytes(row));
  }

  /** A record as a line of JSON, after its key and without its nulls. */
  void json(String field, String key, SpecificRecord record) {
    ObjectNode row = Call.JSON.createObjectNode().put(field, key).setAll(RecordJson.toTree(record));
    row.properties().removeIf(each -> each.getValue().isNull());
    json(row);
  }

  void line(byte[] text) {
    try {
      out.write(text);
      out.write('\n');
      rows++;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  long rows() {
    return rows;
  }

  @Override
  public void close() throws IOException {
    try (file) {
      out.flush();
      file.getFD().sync();
    }
  }
}
