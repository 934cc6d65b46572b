package io.medley.app.files;

import io.medley.solvers.catalog.CatalogItem;

/** What the readers refuse. Each limit is checked before the memory that it guards is taken. */
final class Limits {
  static final int ROW_BYTES = 4 << 20;
  static final int ID_LENGTH = 1_000;
  static final int COLUMNS = CatalogItem.MAX_FEATURES + 1_000;
  static final long IMAGE_PIXELS = 120_000_000;
  static final int IMAGE_SIDE = 65_535;
  static final long IMAGE_BYTES = 128 << 20;

  // Deflate stops near 1,030 to 1, and a table of little but zeros stays below this.
  private static final int EXPANSION = 500;
  private static final long ANY_EXPANSION_BYTES = 32 << 20;

  private Limits() {}

  static void checkExpansion(String name, long packed, long unpacked) {
    if (unpacked > ANY_EXPANSION_BYTES && unpacked / EXPANSION > packed) {
      throw new IllegalArgumentException(
          name
              + " expands to more than "
              + EXPANSION
              + " times its size, which is the limit; unpack it yourself if you trust it");
    }
  }
}
