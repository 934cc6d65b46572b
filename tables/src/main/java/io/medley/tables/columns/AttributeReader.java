package io.medley.tables.columns;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.schemas.Text;
import io.medley.schemas.codec.AttributeValues;
import io.medley.schemas.codec.ConnectJson;
import io.medley.solvers.catalog.Attributes;
import io.medley.tables.table.Cells;
import io.medley.tables.table.Numbers;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads one column of attributes, in one pass. A cell that does not fit the column's type stays
 * text, and one that is past a limit is left out. The first of each gives a warning.
 */
final class AttributeReader {
  private static final int MOST_REMEMBERED = 10_000;

  private final AttributeColumns.Column column;
  private final Numbers numbers;
  private final Consumer<String> warn;
  private final @Nullable LabelReader lists;
  private final List<LabelReader.Column> asLabels;

  /** Most columns have few values. Each is then parsed once, and its items share it. */
  private final Map<String, Object> valueOfCell = new HashMap<>();

  private boolean warnedOfText;
  private boolean warnedOfLoss;

  AttributeReader(
      Table table, AttributeColumns.Column column, Numbers numbers, Consumer<String> warn) {
    this.column = column;
    this.numbers = numbers;
    this.warn = warn;
    asLabels = List.of(new LabelReader.Column(column.index(), "", false));
    lists = column.type() == AttributeType.LIST ? listReader(table, column.index()) : null;
  }

  /** Adds the row's value, if it has one. */
  void read(Row row, Map<String, Object> attributes) {
    try {
      if (column.type() == AttributeType.OBJECT) {
        addMembers(row.cell(column.index()), attributes);
        return;
      }
      Object value = lists == null ? single(row) : list(row, lists);
      if (value != null) {
        add(column.name(), value, attributes);
      }
    } catch (IllegalArgumentException e) {
      leaveOut(e);
    }
  }

  /** A list is written as labels are. Its separator is settled here, so no comma is in doubt. */
  private static LabelReader listReader(Table table, int index) {
    List<String> sample = table.sample(index).toList();
    return new LabelReader(
        sample,
        LabelReader.separatorOf(sample, null),
        new CommaLabels(table, List.of()),
        warning -> {});
  }

  private @Nullable Object list(Row row, LabelReader reader) {
    Set<String> members = new LinkedHashSet<>();
    boolean given = false;
    for (Row part : row.parts()) {
      if (!column.type().isEmpty(part.cell(column.index()))) {
        given = true;
        members.addAll(reader.of(part, asLabels));
      }
    }
    return given ? new ArrayList<>(members) : null;
  }

  private @Nullable Object single(Row row) {
    Object value = null;
    for (Row part : row.parts()) {
      String cell = part.cell(column.index());
      Object next = valueOfCell.get(cell);
      if (next == null && !column.type().isEmpty(cell)) {
        next = typedOrText(cell);
        if (column.type() != AttributeType.NUMBER && valueOfCell.size() < MOST_REMEMBERED) {
          valueOfCell.put(cell, next);
        }
      }
      if (value instanceof Double earlier && next instanceof Double number) {
        value = column.addsUp() ? earlier + number : Math.min(earlier, number);
      } else if (value == null) {
        value = next;
      }
    }
    return value == null ? null : Attributes.plainValue(value);
  }

  private Object typedOrText(String cell) {
    try {
      return switch (column.type()) {
        case NUMBER -> number(cell);
        case TIME -> time(cell);
        case BOOLEAN -> truth(cell);
        case UNSEEN -> asItLooks(cell);
        default -> Cells.composed(cell);
      };
    } catch (IllegalArgumentException misfit) {
      if (!warnedOfText) {
        warnedOfText = true;
        warn.accept(misfit.getMessage() + "; such a value stays text");
      }
      return Cells.composed(cell);
    }
  }

  private Object number(String cell) {
    return AttributeType.isCode(cell)
        ? cell
        : numbers.parse(AttributeType.withoutCurrency(cell), column.heading());
  }

  private String time(String cell) {
    Instant time = Attributes.time(cell);
    if (time == null) {
      time =
          Instant.ofEpochMilli(
              Objects.requireNonNull(column.times())
                  .parse(AttributeType.withWholeYear(cell), column.heading()));
    }
    return time.toString().replace("T00:00:00Z", "");
  }

  private Boolean truth(String cell) {
    Boolean truth = AttributeType.truth(cell);
    if (truth == null) {
      throw new IllegalArgumentException(
          column.heading() + " is " + Text.quoted(cell) + ", which is neither yes nor no");
    }
    return truth;
  }

  private Object asItLooks(String cell) {
    if (Numbers.isNumber(AttributeType.withoutCurrency(cell))) {
      return number(cell);
    }
    return cell.length() > 1 && AttributeType.truth(cell) != null
        ? truth(cell)
        : Cells.composed(cell);
  }

  private void addMembers(String cell, Map<String, Object> attributes) {
    if (Cells.isAbsent(cell)) {
      return;
    }
    for (Map.Entry<String, JsonNode> member :
        ConnectJson.parse(cell.getBytes(UTF_8)).properties()) {
      try {
        if (!member.getValue().isNull()) {
          String name = AttributeNames.unreserved(member.getKey());
          Object value =
              AttributeValues.value(
                  name, member.getValue(), fault -> new IllegalArgumentException("it " + fault));
          Attributes.typed("attributes", Map.of(name, value));
          add(name, value, attributes);
        }
      } catch (IllegalArgumentException e) {
        leaveOut(e);
      }
    }
  }

  private static void add(String name, Object value, Map<String, Object> attributes) {
    if (value instanceof List
        || (value instanceof String text && text.length() > Attributes.MAX_TEXT_LENGTH)) {
      Attributes.value("attributes", name, value);
    }
    if (attributes.size() == Attributes.MAX_COUNT) {
      throw new IllegalArgumentException(
          "an item has at most " + Attributes.MAX_COUNT + " attributes");
    }
    attributes.put(name, value);
  }

  private void leaveOut(IllegalArgumentException why) {
    if (!warnedOfLoss) {
      warnedOfLoss = true;
      warn.accept("a value of " + column.heading() + " is left out: " + why.getMessage());
    }
  }
}
