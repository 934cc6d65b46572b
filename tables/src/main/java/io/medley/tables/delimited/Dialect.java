package io.medley.tables.delimited;

import io.medley.schemas.Text;
import io.medley.solvers.Internal;

/**
 * How the cells of a line are set apart.
 *
 * @param quoting whether a double quote has its CSV meaning
 */
@Internal
public record Dialect(String separator, boolean quoting) {
  /** How many cells a line has if every separator counts, in quotes or not. */
  int countCells(String line) {
    int cells = 1;
    for (int at = line.indexOf(separator);
        at >= 0;
        at = line.indexOf(separator, at + separator.length())) {
      cells++;
    }
    return cells;
  }

  String describe() {
    return switch (separator) {
      case "," -> "commas";
      case ";" -> "semicolons";
      case "\t" -> "tabs";
      case " " -> "spaces";
      default -> Text.quoted(separator);
    };
  }
}
