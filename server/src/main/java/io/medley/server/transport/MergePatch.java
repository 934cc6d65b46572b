package io.medley.server.transport;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.solvers.Internal;
import java.util.LinkedHashMap;
import java.util.Map;

/** Lays the fields of a request over a record's. A null field stands for its default. */
@Internal
public final class MergePatch {
  private MergePatch() {}

  /** The record with each given field in place of its own. */
  public static RawJson replacing(ObjectNode record, RawJson.Fields given) {
    Map<String, RawJson> fields = new LinkedHashMap<>(fieldsOf(record));
    fields.putAll(given.left());
    return new RawJson.Fields(given.path(), fields).rest();
  }

  /**
   * The record after a JSON merge patch (RFC 7396). It is as {@link #replacing}, except that a map
   * is changed entry by entry, and a null removes its entry. No record has a map within a map.
   */
  public static RawJson merging(ObjectNode record, RawJson.Fields patch) {
    Map<String, RawJson> fields = new LinkedHashMap<>(patch.left());
    fields.replaceAll(
        (name, given) -> {
          if (!given.isObject() || !(record.get(name) instanceof ObjectNode map)) {
            return given;
          }
          Map<String, RawJson> entries = fieldsOf(map);
          entries.putAll(given.entries().left());
          entries.values().removeIf(RawJson::isNull);
          return new RawJson.Fields(given.path(), entries).rest();
        });
    return replacing(record, new RawJson.Fields(patch.path(), fields));
  }

  private static Map<String, RawJson> fieldsOf(ObjectNode object) {
    return new RawJson("", Call.bytes(object)).entries().left();
  }
}
