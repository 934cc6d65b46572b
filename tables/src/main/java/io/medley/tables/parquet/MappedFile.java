package io.medley.tables.parquet;

import static java.nio.file.StandardOpenOption.DELETE_ON_CLOSE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.channels.FileChannel.MapMode;
import java.nio.file.Files;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.apache.parquet.bytes.ByteBufferAllocator;
import org.apache.parquet.bytes.HeapByteBufferAllocator;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.ParquetFileRange;

/**
 * Keeps a file's row groups out of the heap. Parquet's reader asks for a whole group at once, which
 * is often the whole file, and gets it as mapped memory.
 */
final class MappedFile extends DelegatingSeekableInputStream {
  /** A group of over 2 GB cannot be mapped, so the reader copies it in blocks of this size. */
  static final int BLOCK_BYTES = 16 << 20;

  /** Puts those blocks in temporary files. */
  static final ByteBufferAllocator BLOCKS =
      new HeapByteBufferAllocator() {
        @Override
        public ByteBuffer allocate(int size) {
          if (size < BLOCK_BYTES) {
            return super.allocate(size);
          }
          try (FileChannel block =
              FileChannel.open(
                  Files.createTempFile("medley-input-", ""), READ, WRITE, DELETE_ON_CLOSE)) {
            return block.map(MapMode.READ_WRITE, 0, size);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        }
      };

  private final FileChannel channel;

  /** Closes the channel when it is closed. */
  MappedFile(FileChannel channel) {
    super(Channels.newInputStream(channel));
    this.channel = channel;
  }

  @Override
  public long getPos() throws IOException {
    return channel.position();
  }

  @Override
  public void seek(long position) throws IOException {
    channel.position(position);
  }

  @Override
  public boolean readVectoredAvailable(ByteBufferAllocator allocator) {
    return true;
  }

  @Override
  public void readVectored(List<ParquetFileRange> ranges, ByteBufferAllocator allocator)
      throws IOException {
    for (ParquetFileRange range : ranges) {
      range.setDataReadFuture(
          CompletableFuture.completedFuture(
              channel.map(MapMode.READ_ONLY, range.getOffset(), range.getLength())));
    }
  }
}
