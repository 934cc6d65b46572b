package io.medley.tables.parquet;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import org.jspecify.annotations.Nullable;

/**
 * Evenly spaced row names, which pandas describes in a file's footer and does not store as a
 * column.
 *
 * @param name the name of the column that they were, if any
 */
record PandasIndex(@Nullable String name, long start, long step) {
  /** The index that this metadata describes; null if there is none, or it is for other rows. */
  static @Nullable PandasIndex of(@Nullable String metadata, long rows) {
    try {
      JsonNode index =
          new ObjectMapper().readTree(metadata == null ? "" : metadata).at("/index_columns/0");
      long start = index.path("start").asLong();
      long step = index.path("step").asLong();
      // A tool that filters or splits the rows may copy the metadata as it was.
      boolean fits = step != 0 && -Math.floorDiv(start - index.path("stop").asLong(), step) == rows;
      return fits ? new PandasIndex(index.path("name").textValue(), start, step) : null;
    } catch (JsonProcessingException e) {
      return null;
    }
  }

  /** The name of the row with this number, from 1. */
  long at(long row) {
    return start + (row - 1) * step;
  }
}
