package io.medley.app.select;

import io.medley.solvers.Internal;
import io.medley.tables.Printable;
import java.util.ArrayList;
import java.util.List;

/** Columns of text that line up on a terminal, also with accents, CJK and emoji. */
@Internal
public final class TextColumns {
  private static final String CUT = "...";
  private static final int[][] WIDE = {
    {0x1100, 0x115F},
    {0x2E80, 0xA4CF},
    {0xAC00, 0xD7A3},
    {0xF900, 0xFAFF},
    {0xFE30, 0xFE6F},
    {0xFF00, 0xFF60},
    {0xFFE0, 0xFFE6},
    {0x1F300, 0x1FAFF},
    {0x20000, 0x3FFFD}
  };

  private final List<StringBuilder> lines = new ArrayList<>();

  public void left(String heading, List<String> cells, int widest) {
    add(heading, cells.stream().map(cell -> cut(Printable.of(cell), widest)).toList(), false);
  }

  public void right(String heading, List<String> cells) {
    add(heading, cells, true);
  }

  @Override
  public String toString() {
    return String.join("\n", lines) + "\n";
  }

  private void add(String heading, List<String> cells, boolean right) {
    int width =
        Math.max(heading.length(), cells.stream().mapToInt(TextColumns::width).max().orElse(0));
    for (int row = 0; row <= cells.size(); row++) {
      if (row == lines.size()) {
        lines.add(new StringBuilder());
      } else {
        lines.get(row).append("  ");
      }
      String cell = row == 0 ? heading : cells.get(row - 1);
      String padding = " ".repeat(width - width(cell));
      lines.get(row).append(right ? padding + cell : cell + padding);
    }
  }

  private static String cut(String text, int widest) {
    if (width(text) <= widest) {
      return text;
    }
    int end = 0;
    int used = CUT.length();
    while (used + width(text.codePointAt(end)) <= widest) {
      used += width(text.codePointAt(end));
      end = text.offsetByCodePoints(end, 1);
    }
    return text.substring(0, end) + CUT;
  }

  private static int width(String text) {
    return text.codePoints().map(TextColumns::width).sum();
  }

  private static int width(int codePoint) {
    int type = Character.getType(codePoint);
    if (type == Character.NON_SPACING_MARK
        || type == Character.ENCLOSING_MARK
        || type == Character.FORMAT) {
      return 0;
    }
    for (int[] range : WIDE) {
      if (codePoint >= range[0] && codePoint <= range[1]) {
        return 2;
      }
    }
    return 1;
  }
}
