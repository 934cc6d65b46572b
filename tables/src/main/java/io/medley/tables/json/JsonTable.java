package io.medley.tables.json;

import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.medley.solvers.Internal;
import io.medley.tables.input.ReadLimits;
import io.medley.tables.input.TerminalText;
import io.medley.tables.input.Unpacked;
import io.medley.tables.table.Cells;
import io.medley.tables.table.ListCells;
import io.medley.tables.table.PythonLiterals;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import io.medley.tables.text.Lines;
import io.medley.tables.text.TextInput;
import java.io.IOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * JSON Lines, or a JSON array of objects, as a table: each key is a column, and a list is a cell in
 * brackets. Numbers keep their spelling, so that ids stay text.
 */
@Internal
public final class JsonTable {
  private static final Pattern NO_DATA = Pattern.compile("```|#|//");
  private static final Pattern ARRAY = Pattern.compile("\\s*\\[\\s*\\{");
  private static final Pattern OBJECT =
      Pattern.compile("(?:\\s*(?:" + NO_DATA + ")[^\\n]*\\n){0,20}\\s*\\{\\s*u?[\"']");
  // What pandas writes by default, and with orient="split".
  private static final Pattern WHOLE_FRAME =
      Pattern.compile(
          "\\s*\\{\\s*(\"[^\"]*\"\\s*:\\s*\\{\\s*\"\\d+\"\\s*:|\"columns\"\\s*:\\s*\\[)");
  private final TextInput input;
  private final Map<String, Integer> columns = new LinkedHashMap<>();
  private boolean collectingKeys = true;

  private JsonTable(TextInput input) {
    this.input = input;
  }

  public static boolean holdsJson(TextInput input) throws IOException {
    String start = input.start();
    return ARRAY.matcher(start).lookingAt() || OBJECT.matcher(start).lookingAt();
  }

  /** Reads the whole file for its keys, because an optional one may first come on the last line. */
  public static Table open(TextInput input) throws IOException {
    JsonTable json = new JsonTable(input);
    boolean array = ARRAY.matcher(input.start()).lookingAt();
    Table.Opener opener = warn -> array ? json.new Elements() : json.new ObjectLines(warn);
    try (Table.Rows rows = opener.open(warning -> {})) {
      Row first = rows.next();
      boolean anyGood = false;
      long count = 0;
      for (Row row = first; row != null; row = rows.next(), count++) {
        anyGood |= row.fault() == null;
      }
      if ((count == 1 || !anyGood) && WHOLE_FRAME.matcher(input.start()).lookingAt()) {
        throw new IllegalArgumentException(
            input.name()
                + " holds a whole table in one object; write an object for each row, as pandas does with to_json(orient=\"records\")");
      }
      if (first != null && !anyGood) {
        throw new IllegalArgumentException(
            TerminalText.safe(input.name() + " line " + first.line() + ": " + first.fault())
                + "; write one object on each line, or one array of objects");
      }
    }
    json.collectingKeys = false;
    List<String> keys = List.copyOf(json.columns.keySet());
    return new Table(input.name(), array ? "a JSON array" : "JSON Lines", keys, true, opener);
  }

  private Row object(JsonParser parser, long line) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      throw new JsonParseException(parser, "an object in braces was expected");
    }
    String[] cells = new String[collectingKeys ? 0 : columns.size()];
    Arrays.fill(cells, "");
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      parser.nextToken();
      if (collectingKeys) {
        if (columns.size() > ReadLimits.COLUMNS) {
          throw new IllegalArgumentException(
              input.name()
                  + " line "
                  + line
                  + ": more keys than the limit of "
                  + ReadLimits.COLUMNS);
        }
        columns.putIfAbsent(key, columns.size());
        parser.skipChildren();
      } else if (columns.containsKey(key)) {
        cells[columns.get(key)] = ListCells.cell(parser);
      } else {
        throw new IOException("it changed while it was being read");
      }
    }
    return new Row(line, Arrays.asList(cells), null);
  }

  private static String fault(JsonProcessingException e) {
    return "bad JSON: " + e.getOriginalMessage().replaceAll("(?s)( \\(start marker|\n).*", "");
  }

  private final class ObjectLines implements Table.Rows {
    private final Lines lines;

    ObjectLines(Consumer<String> warn) throws IOException {
      lines = new Lines(input, warn);
    }

    @Override
    public @Nullable Row next() throws IOException {
      for (String line = lines.next(); line != null; line = lines.next()) {
        String text = Cells.trimmed(line);
        if (!text.isEmpty() && !NO_DATA.matcher(text).lookingAt()) {
          String object = text.endsWith(",") ? text.substring(0, text.length() - 1) : text;
          Row row = parse(object);
          Row fromPython = row.fault() == null ? row : parse(PythonLiterals.toJson(object));
          return fromPython.fault() == null ? fromPython : row;
        }
      }
      return null;
    }

    private Row parse(String text) throws IOException {
      try (JsonParser parser = ListCells.JSON.createParser(text)) {
        parser.nextToken();
        Row row = object(parser, lines.number());
        if (parser.nextToken() != null) {
          throw new JsonParseException(parser, "more than one value on a line");
        }
        return row;
      } catch (JsonProcessingException e) {
        return new Row(lines.number(), List.of(), fault(e));
      }
    }

    @Override
    public double share() {
      return lines.share();
    }

    @Override
    public void close() throws IOException {
      lines.close();
    }
  }

  /** An array may be one long line, so it is parsed as a stream, and bad syntax ends it. */
  private final class Elements implements Table.Rows {
    private final Unpacked bytes;
    private final JsonParser parser;

    Elements() throws IOException {
      bytes = new Unpacked(input.input());
      parser = ListCells.JSON.createParser(input.reader(bytes));
      parser.nextToken();
    }

    @Override
    public @Nullable Row next() throws IOException {
      try {
        if (parser.nextToken() != JsonToken.END_ARRAY) {
          return object(parser, parser.currentTokenLocation().getLineNr());
        }
        if (parser.nextToken() != null) {
          throw new JsonParseException(parser, "more follows the end of the array");
        }
        return null;
      } catch (JsonProcessingException e) {
        String where = input.name() + " line " + parser.currentLocation().getLineNr();
        throw new IllegalArgumentException(where + ": " + TerminalText.safe(fault(e)), e);
      }
    }

    @Override
    public double share() {
      return bytes.share();
    }

    @Override
    public void close() throws IOException {
      parser.close();
    }
  }
}
