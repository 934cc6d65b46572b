package io.medley.tables.input;

import io.medley.solvers.Internal;
import io.medley.solvers.catalog.CatalogItem;
import java.io.IOException;

/** What the readers refuse. Each limit is checked before the memory that it guards is taken. */
@Internal
public final class ReadLimits {
  public static final int ROW_BYTES = 4 << 20;
  public static final int ID_LENGTH = 1_000;
  public static final int COLUMNS = CatalogItem.MAX_FEATURES + 1_000;
  public static final long IMAGE_BYTES = 128 << 20;
  static final long COPIED_BYTES = 16L << 30;

  // Deflate stops near 1,030 to 1, and a table of little but zeros stays below this.
  private static final int EXPANSION = 500;
  private static final long ANY_EXPANSION_BYTES = 32 << 20;

  private ReadLimits() {}

  public static void checkExpansion(String name, long packed, long unpacked) {
    if (unpacked > ANY_EXPANSION_BYTES && unpacked / EXPANSION > packed) {
      throw new IllegalArgumentException(
          name
              + " expands to more than "
              + EXPANSION
              + " times its size, which is the limit; unpack it yourself if you trust it");
    }
  }

  /** Refuses a part of a file that must be held whole, if it would take over half of the heap. */
  public static void checkHeld(String what, long bytes) throws IOException {
    if (bytes > Runtime.getRuntime().maxMemory() / 2) {
      throw new IOException(
          what
              + " would take "
              + (bytes >> 20)
              + " MB, and the limit is half of the heap; give Java more, as in JAVA_OPTS=-Xmx8g");
    }
  }
}
