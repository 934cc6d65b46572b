package io.medley.schemas;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import org.apache.avro.JsonProperties;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Makes records without loading a class by name, which Avro allows only for trusted packages. */
public final class Records {
  private Records() {}

  /** A record whose fields hold their defaults; a field without one is null. */
  public static <T extends SpecificRecord> T withDefaults(Class<T> type) {
    return type.cast(withDefaults(empty(type.getSimpleName()).getSchema()));
  }

  @Internal
  public static SpecificRecord withDefaults(Schema schema) {
    SpecificRecord record = empty(schema.getName());
    for (Schema.Field field : schema.getFields()) {
      if (field.hasDefaultValue()) {
        record.put(field.pos(), defaultOf(field));
      }
    }
    return record;
  }

  /** The schema as its .avsc file has it, without the hints that the code generator adds. */
  @Internal
  public static String portableText(Schema schema) {
    return schema
        .toString()
        .replace("{\"type\":\"string\",\"avro.java.string\":\"String\"}", "\"string\"")
        .replace(",\"avro.java.string\":\"String\"", "");
  }

  /** The type of an optional field's value; any other type as it is. */
  @Internal
  public static Schema withoutNull(Schema type) {
    if (!type.isUnion()) {
      return type;
    }
    Schema first = type.getTypes().get(0);
    return first.getType() == Schema.Type.NULL ? type.getTypes().get(1) : first;
  }

  @Internal
  public static Object symbol(Schema enumeration, String name) {
    if (!enumeration.equals(FeedbackKind.getClassSchema())) {
      throw new IllegalStateException("no class is known for " + enumeration.getFullName());
    }
    return FeedbackKind.valueOf(name);
  }

  @Internal
  public static SpecificRecord empty(String name) {
    return switch (name) {
      case "Item" -> new Item();
      case "Feed" -> new Feed();
      case "Feedback" -> new Feedback();
      case "Impression" -> new Impression();
      case "CatalogSettings" -> new CatalogSettings();
      case "Selection" -> new Selection();
      case "SelectedItem" -> new SelectedItem();
      case "Reason" -> new Reason();
      case "LimitUse" -> new LimitUse();
      default -> throw new IllegalArgumentException(name + " is not one of Medley's records");
    };
  }

  @Internal
  public static @Nullable Object defaultOf(Schema.Field field) {
    Object value = field.defaultVal();
    return switch (value == null || value.equals(JsonProperties.NULL_VALUE)
        ? Schema.Type.NULL
        : withoutNull(field.schema()).getType()) {
      case NULL -> null;
      case ARRAY -> new ArrayList<>();
      case MAP -> new LinkedHashMap<>();
      case STRING -> String.valueOf(value);
      case ENUM -> symbol(field.schema(), String.valueOf(value));
      default -> value;
    };
  }
}
