package io.medley.tables.input;

import io.medley.solvers.Internal;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.ProxyInputStream;

/** One reading of a file's bytes, with gzip undone as far as the limit on expansion allows. */
@Internal
public final class Unpacked extends ProxyInputStream {
  private static final int BUFFER = 1 << 16;

  private final Input input;
  private final BoundedInputStream stored;
  private long delivered;

  public Unpacked(Input input) throws IOException {
    super(InputStream.nullInputStream());
    this.input = input;
    boolean gzipped = input.start(2).equals("\u001f\u008b");
    stored = BoundedInputStream.builder().setInputStream(input.opener().open()).get();
    try {
      in = new BufferedInputStream(gzipped ? new GZIPInputStream(stored, BUFFER) : stored, BUFFER);
    } catch (IOException e) {
      stored.close();
      throw e;
    }
  }

  /** How much has been read, from 0 to 1. */
  public double share() {
    return Math.min(1, stored.getCount() / (double) Math.max(1, input.size()));
  }

  @Override
  protected void afterRead(int count) {
    delivered += Math.max(count, 0);
    ReadLimits.checkExpansion(input.name(), stored.getCount(), delivered);
  }
}
