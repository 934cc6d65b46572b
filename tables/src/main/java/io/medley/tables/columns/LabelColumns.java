package io.medley.tables.columns;

import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The columns that hold the items' labels. There may be none. */
final class LabelColumns {
  private final List<LabelReader.Column> columns;
  private final @Nullable String givenSeparator;
  private final List<String> sample;
  private final CommaLabels commas;

  /** Gives the role to the columns that flags name or, without any, to one with a familiar name. */
  LabelColumns(Table table, ColumnRoles roles, ColumnOptions options, List<String> familiar) {
    givenSeparator = options.labelSeparator;
    List<Integer> indexes =
        options.labelColumns.isEmpty()
            ? Stream.of(roles.choose("--label-column", null, familiar))
                .filter(column -> column != ColumnRoles.NONE)
                .toList()
            : roles.named("--label-column", options.labelColumns);
    columns =
        indexes.stream()
            .map(
                column ->
                    new LabelReader.Column(
                        column,
                        options.prefixLabels ? ColumnNames.untyped(roles.name(column)) + ":" : "",
                        isListOfWords(table, column)))
            .toList();
    sample =
        columns.stream()
            .filter(c -> !c.splitAtSpaces())
            .flatMap(c -> table.sample(c.index()))
            .toList();
    commas = new CommaLabels(table, indexes);
    if (!indexes.isEmpty()) {
      roles.assign("labels", indexes, labelRemark());
    } else if (options.prefixLabels) {
      throw roles.refusal("--prefix-labels needs labels; name their columns with --label-column");
    }
  }

  boolean isEmpty() {
    return columns.isEmpty();
  }

  List<Integer> indexes() {
    return columns.stream().map(LabelReader.Column::index).toList();
  }

  /** Gives the labels of each row in one pass. */
  Function<Row, List<String>> reader(Consumer<String> warn) {
    LabelReader reader = new LabelReader(sample, givenSeparator, commas, warn);
    return row ->
        row.parts().size() == 1
            ? reader.of(row, columns)
            : row.parts().stream()
                .flatMap(part -> reader.of(part, columns).stream())
                .distinct()
                .toList();
  }

  /** RecBole's lists have spaces between their members, unless they have commas or bars. */
  private static boolean isListOfWords(Table table, int column) {
    return table.columns().get(column).endsWith(":token_seq")
        && LabelReader.separatorOf(table.sample(column).toList(), null) == null;
  }

  private String labelRemark() {
    String separator = LabelReader.separatorOf(sample, givenSeparator);
    if (separator == null && columns.stream().anyMatch(LabelReader.Column::splitAtSpaces)) {
      return ", split at spaces";
    }
    boolean usual = separator == null || separator.equals("|") || separator.isEmpty();
    boolean byCompany = ",".equals(separator) && givenSeparator == null;
    return usual
        ? ""
        : ", split at '"
            + separator
            + "'"
            + (byCompany ? " unless the parts always come together" : "");
  }
}
