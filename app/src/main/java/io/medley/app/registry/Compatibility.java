package io.medley.app.registry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;

/** Which earlier versions a new schema must read, and be read by. */
enum Compatibility {
  NONE(false, false, false),
  BACKWARD(true, false, false),
  BACKWARD_TRANSITIVE(true, false, true),
  FORWARD(false, true, false),
  FORWARD_TRANSITIVE(false, true, true),
  FULL(true, true, false),
  FULL_TRANSITIVE(true, true, true);

  private final boolean readsEarlier;
  private final boolean readByEarlier;
  private final boolean transitive;

  Compatibility(boolean readsEarlier, boolean readByEarlier, boolean transitive) {
    this.readsEarlier = readsEarlier;
    this.readByEarlier = readByEarlier;
    this.transitive = transitive;
  }

  static Compatibility named(String name) {
    try {
      return valueOf(name.toUpperCase(Locale.ROOT));
    } catch (IllegalArgumentException e) {
      throw new RegistryError(
          RegistryError.INVALID_LEVEL, "compatibility must be one of " + Arrays.toString(values()));
    }
  }

  /** Why the schema is incompatible with these versions, oldest first; empty if it is not. */
  List<String> objections(Schema schema, List<Schema> earlier) {
    List<String> objections = new ArrayList<>();
    int first = transitive ? 0 : Math.max(0, earlier.size() - 1);
    for (Schema old : earlier.subList(first, earlier.size())) {
      if (readsEarlier) {
        objections.addAll(failures("the new schema cannot read old data", schema, old));
      }
      if (readByEarlier) {
        objections.addAll(failures("an old schema cannot read new data", old, schema));
      }
    }
    return objections;
  }

  private static List<String> failures(String what, Schema reader, Schema writer) {
    return SchemaCompatibility.checkReaderWriterCompatibility(reader, writer)
        .getResult()
        .getIncompatibilities()
        .stream()
        .map(
            found ->
                "%s: %s at %s (%s)"
                    .formatted(what, found.getType(), found.getLocation(), found.getMessage()))
        .toList();
  }
}
