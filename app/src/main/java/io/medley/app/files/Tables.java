package io.medley.app.files;

import io.medley.app.files.delimited.DelimitedTable;
import io.medley.app.files.input.Input;
import io.medley.app.files.json.JsonTable;
import io.medley.app.files.table.Table;
import java.io.IOException;

/** Opens a file as a table, in the format that its content shows. */
final class Tables {
  private Tables() {}

  static Table open(Input input, FileOptions options) {
    try {
      return JsonTable.holdsJson(input, options.text)
          ? JsonTable.open(input, options.text)
          : DelimitedTable.open(input, options.text, options.columns.namedColumns());
    } catch (IOException e) {
      throw Input.unreadable(input.name(), e);
    }
  }
}
