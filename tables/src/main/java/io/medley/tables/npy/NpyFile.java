package io.medley.tables.npy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.medley.solvers.Internal;
import io.medley.tables.input.Input;
import io.medley.tables.table.Numbers;
import io.medley.tables.table.Table;
import io.medley.tables.table.VectorCells;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A matrix in NumPy's {@code .npy} format, read a block of rows at a time. */
@Internal
public final class NpyFile implements Closeable {
  private static final String MAGIC = "\u0093NUMPY";
  private static final int BLOCK_BYTES = 4 << 20;
  private static final int LONGEST_HEADER = 1 << 16;
  private static final Pattern TYPE =
      Pattern.compile("'descr':\\s*'([<>|=])(f[248]|[iu][1248]|b1)'");
  private static final Pattern SHAPE =
      Pattern.compile("'shape':\\s*\\((\\d{1,12})L?,\\s*(\\d{1,9})L?,?\\s*\\)");
  private static final Pattern BY_COLUMN = Pattern.compile("'fortran_order':\\s*True");

  private final String name;
  private final FileChannel channel;
  private long dataStart;
  private long rows;
  private int dimension;
  private String type = "";
  private int width;
  private boolean byColumn;
  private ByteBuffer block = ByteBuffer.allocate(0);
  private int blockRows;
  private long blockStart = -1;
  private long row = -1;

  public NpyFile(Path path) {
    name = Input.of(path).name();
    try {
      channel = FileChannel.open(path);
    } catch (IOException e) {
      throw Input.unreadable(name, e);
    }
    try {
      readHeader();
    } catch (IOException e) {
      close();
      throw Input.unreadable(name, e);
    }
  }

  /** Whether a file holds a vector for each of the table's rows. This reads the whole table. */
  public static boolean fits(Path path, Table table) throws IOException {
    long left;
    try (NpyFile file = new NpyFile(path)) {
      left = file.rows;
    } catch (IllegalArgumentException noMatrix) {
      return false;
    }
    try (Table.Rows rows = table.rows(warning -> {})) {
      while (left >= 0 && rows.next() != null) {
        left--;
      }
    }
    return left == 0;
  }

  public String describe() {
    return name + " (" + rows + " rows of " + dimension + ")";
  }

  public int dimension() {
    return dimension;
  }

  /** Moves to the vector of the table's next row. */
  public void advance() {
    if (++row == rows) {
      throw mismatch("more");
    }
    if (row % blockRows == 0) {
      try {
        readBlock();
      } catch (IOException e) {
        throw Input.unreadable(name, e);
      }
    }
  }

  public float[] vector() {
    int inBlock = (int) (row - blockStart);
    float[] vector = new float[dimension];
    for (int i = 0; i < dimension; i++) {
      double value = number(width * (byColumn ? i * blockRows + inBlock : inBlock * dimension + i));
      if (!VectorCells.fits(value)) {
        throw VectorCells.outOfRange(name + "[" + row + ", " + i + "]", value);
      }
      vector[i] = (float) value;
    }
    return vector;
  }

  /** Checks that the table used every vector. */
  public void finish() {
    if (row + 1 != rows) {
      throw mismatch(Long.toString(row + 1));
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw Input.unreadable(name, e);
    }
  }

  private IllegalArgumentException mismatch(String tableRows) {
    return new IllegalArgumentException(
        name + " has " + rows + " vectors, but the table has " + tableRows + " rows");
  }

  private void readHeader() throws IOException {
    ByteBuffer start = ByteBuffer.allocate((int) Math.min(channel.size(), LONGEST_HEADER));
    read(start.order(ByteOrder.LITTLE_ENDIAN), 0);
    String text = new String(start.array(), ISO_8859_1);
    if (!text.startsWith(MAGIC) || text.length() < 12) {
      throw new IOException("it is not a .npy file; write one with numpy.save");
    }
    dataStart =
        start.get(6) == 1 ? 10L + start.getChar(8) : 12 + Integer.toUnsignedLong(start.getInt(8));
    String header = text.substring(0, (int) Math.min(dataStart, text.length()));
    Matcher described = TYPE.matcher(header);
    Matcher shape = SHAPE.matcher(header);
    if (!described.find() || !shape.find() || Integer.parseInt(shape.group(2)) == 0) {
      throw new IOException("it must hold a two-dimensional array of numbers, a row for each item");
    }
    type = described.group(2);
    width = type.charAt(1) - '0';
    rows = Long.parseLong(shape.group(1));
    dimension = Integer.parseInt(shape.group(2));
    byColumn = BY_COLUMN.matcher(header).find();
    try {
      VectorCells.checkDimension(dimension);
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
    if (dataStart + rows * dimension * width > channel.size()) {
      throw new EOFException();
    }
    blockRows = (int) Math.max(1, Math.min(rows, BLOCK_BYTES / (dimension * width)));
    block = ByteBuffer.allocate(blockRows * dimension * width);
    block.order(described.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }

  private void readBlock() throws IOException {
    blockStart = row;
    int count = (int) Math.min(blockRows, rows - row);
    if (!byColumn) {
      read(block.slice(0, count * dimension * width), dataStart + row * dimension * width);
      return;
    }
    for (int i = 0; i < dimension; i++) {
      read(block.slice(i * blockRows * width, count * width), dataStart + (i * rows + row) * width);
    }
  }

  private void read(ByteBuffer into, long from) throws IOException {
    while (into.hasRemaining()) {
      if (channel.read(into, from + into.position()) < 0) {
        throw new EOFException();
      }
    }
  }

  private double number(int at) {
    return switch (type) {
      case "f4" -> block.getFloat(at);
      case "f8" -> block.getDouble(at);
      case "f2" -> Numbers.halfFloat(block.getShort(at));
      case "i8" -> (double) block.getLong(at);
      case "i4" -> block.getInt(at);
      case "i2" -> block.getShort(at);
      case "i1" -> block.get(at);
      case "u8" -> Double.parseDouble(Long.toUnsignedString(block.getLong(at)));
      case "u4" -> (double) Integer.toUnsignedLong(block.getInt(at));
      case "u2" -> block.getChar(at);
      default -> block.get(at) & 0xFF;
    };
  }
}
