package io.medley.schemas.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.BadRecordException.Kind;
import io.medley.schemas.Features;
import io.medley.schemas.Records;
import io.medley.schemas.Text;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/**
 * Reads what one schema wrote as one of Medley's records. It goes beyond Avro's rules of resolution
 * where the meaning is clear: a null is the field's default, and {@link AvroScalar} converts
 * values. A type that cannot be read is refused only when a record holds it, since it may be one
 * branch of a union.
 */
final class AvroReader {
  /** What Kafka Connect, Debezium, ksqlDB, Flink and Spark call a record that has no name. */
  private static final Set<String> GENERIC_NAMES =
      Set.of("ConnectDefault", "Value", "KsqlDataSourceSchema", "record", "topLevelRecord");

  /** Debezium's mark on a flattened row that was deleted. */
  private static final String DELETED = "__deleted";

  /** Reads one value. */
  interface Decoder {
    @Nullable Object read(AvroInput in);
  }

  /** Reads one of the writer's fields; the target is null if the record has no use for it. */
  private record FieldReader(String name, Schema.@Nullable Field target, Decoder decoder) {}

  private final Schema reader;
  private final List<FieldReader> fields = new ArrayList<>();
  private final List<Schema.Field> unwritten;

  private AvroReader(Schema writer, Schema reader) {
    this.reader = reader;
    unwritten = new ArrayList<>(reader.getFields());
    for (Schema.Field field : writer.getFields()) {
      Schema.Field target = target(field, writer);
      Decoder decoder =
          target == null ? unused(field) : decoder(field.schema(), target.schema(), target);
      fields.add(new FieldReader(field.name(), target, decoder));
      if (target != null && !unwritten.remove(target)) {
        throw refusal(writer, "which has two fields that could be " + target.name());
      }
    }
  }

  /**
   * Prepares to read under the writer's schema.
   *
   * @throws IllegalArgumentException if that is the schema of another record
   */
  static AvroReader of(Schema writer, Schema reader) {
    // Nearly every field has a default, so any record at all would be read, as an empty one.
    if (writer.getType() != Schema.Type.RECORD
        || !(writer.getName().equals(reader.getName())
            || GENERIC_NAMES.contains(writer.getName()))) {
      throw refusal(writer, "but this topic takes " + reader.getFullName());
    }
    AvroReader prepared = new AvroReader(writer, reader);
    if (prepared.unwritten.size() == reader.getFields().size()) {
      throw refusal(writer, "which shares no field with " + reader.getFullName());
    }
    return prepared;
  }

  SpecificRecord read(AvroInput in) {
    SpecificRecord record = Records.empty(reader.getName());
    for (FieldReader field : fields) {
      in.startField(field.name());
      Object value = field.decoder().read(in);
      if (field.target() != null) {
        record.put(field.target().pos(), value == null ? absent(field.target(), in) : value);
      }
    }
    for (Schema.Field field : unwritten) {
      record.put(field.pos(), absent(field, in));
    }
    return record;
  }

  /** Where a database named the fields, {@code expires_at} and {@code EXPIRESAT} will do too. */
  private Schema.@Nullable Field target(Schema.Field field, Schema writer) {
    Schema.Field exact = reader.getField(field.name());
    if (exact != null
        || !GENERIC_NAMES.contains(writer.getName())
        || field.name().startsWith("_")) {
      return exact;
    }
    String letters = field.name().replace("_", "").toLowerCase(Locale.ROOT);
    return reader.getFields().stream()
        .filter(own -> own.name().equalsIgnoreCase(letters) && writer.getField(own.name()) == null)
        .findAny()
        .orElse(null);
  }

  private static @Nullable Object absent(Schema.Field field, AvroInput in) {
    if (field.hasDefaultValue()) {
      return Records.defaultOf(field);
    } else if (field.schema().isNullable()) {
      return null;
    }
    in.startField(field.name());
    throw in.bad(Kind.MISSING, "is missing");
  }

  private static Decoder unused(Schema.Field field) {
    if (field.name().equals(DELETED)) {
      AvroTree flag = new AvroTree(field.schema());
      return in -> {
        if (flag.read(in).asBoolean()) {
          throw in.bad(Kind.CONFLICT, "marks a deleted row; to delete, send a null value");
        }
        return null;
      };
    }
    return in -> {
      in.skip(field.schema(), 1);
      return null;
    };
  }

  private static Decoder decoder(Schema writer, Schema optional, Schema.Field target) {
    Schema wanted = Records.withoutNull(optional);
    Schema.Type from = writer.getType();
    Schema.Type to = wanted.getType();
    if (from == Schema.Type.UNION) {
      List<Decoder> branches =
          writer.getTypes().stream().map(branch -> decoder(branch, wanted, target)).toList();
      return in -> branches.get(in.index(branches.size())).read(in);
    } else if (from == Schema.Type.NULL) {
      return in -> null;
    } else if (AttributeValues.isMapOfValues(wanted)) {
      return attributes(writer, target);
    } else if (from == Schema.Type.RECORD && to == Schema.Type.RECORD) {
      return new AvroReader(writer, wanted)::read;
    } else if (from == Schema.Type.ARRAY && to == Schema.Type.ARRAY) {
      return array(writer.getElementType(), wanted.getElementType(), target);
    } else if (from == Schema.Type.MAP && to == Schema.Type.MAP) {
      return map(AvroInput::string, decoder(writer.getValueType(), wanted.getValueType(), target));
    } else if (AvroTree.isListOfEntries(writer) && to == Schema.Type.MAP) {
      List<Schema.Field> entry = writer.getElementType().getFields();
      return map(
          decoder(entry.get(0).schema(), Schema.create(Schema.Type.STRING), target),
          decoder(entry.get(1).schema(), wanted.getValueType(), target));
    }
    return AvroScalar.decoder(writer, wanted, target);
  }

  private static Decoder array(Schema writer, Schema wanted, Schema.Field target) {
    boolean features = wanted.getType() == Schema.Type.FLOAT;
    if (features && writer.getType() == Schema.Type.FLOAT && !writer.hasProps()) {
      return in -> Features.of(in.floats());
    }
    Decoder element = decoder(writer, wanted, target);
    return in -> {
      List<Object> elements = new ArrayList<>();
      in.forEachElement(() -> elements.add(present(element, in)));
      return features
          ? Features.of(Features.toArray(elements.stream().map(Float.class::cast).toList()))
          : elements;
    };
  }

  /**
   * From a map, a struct, Connect's list of entries, or a database's JSON column, which is text.
   */
  private static Decoder attributes(Schema writer, Schema.Field target) {
    AvroTree tree = new AvroTree(writer);
    boolean entries = AvroTree.isListOfEntries(writer);
    return in -> {
      JsonNode written = tree.read(in);
      in.startField(target.name());
      if (written.isTextual()) {
        written = ConnectJson.parse(written.textValue().getBytes(UTF_8));
      } else if (entries) {
        ObjectNode object = JsonNodeFactory.instance.objectNode();
        written.forEach(entry -> object.set(entry.path("key").asText(), entry.path("value")));
        written = object;
      }
      return AttributeValues.read(written, fault -> in.bad(Kind.WRONG_TYPE, fault));
    };
  }

  private static Decoder map(Decoder key, Decoder value) {
    return in -> {
      Map<Object, Object> entries = new LinkedHashMap<>();
      in.forEachElement(() -> entries.put(present(key, in), present(value, in)));
      return entries;
    };
  }

  private static Object present(Decoder element, AvroInput in) {
    Object value = element.read(in);
    if (value == null) {
      throw in.bad(Kind.WRONG_TYPE, "has a null among its elements");
    }
    return value;
  }

  private static IllegalArgumentException refusal(Schema writer, String why) {
    return new IllegalArgumentException(
        "the value is Avro of " + Text.quoted(writer.getFullName()) + ", " + why);
  }
}
