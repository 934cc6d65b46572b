package io.medley.schemas.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.BinaryNode;
import com.fasterxml.jackson.databind.node.LongNode;
import io.medley.schemas.BadRecordException;
import io.medley.schemas.BadRecordException.Kind;
import io.medley.schemas.Records;
import io.medley.schemas.Text;
import io.medley.schemas.codec.AvroReader.Decoder;
import io.medley.schemas.codec.LogicalType.Meaning;
import java.nio.ByteBuffer;
import java.util.Locale;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/** Reads one value as a field's own type where that keeps its meaning, and refuses it otherwise. */
final class AvroScalar implements Decoder {
  private final Schema writer;
  private final Schema wanted;
  private final LogicalType logical;
  private final AvroTree tree;
  private final boolean isTime;

  private AvroScalar(Schema writer, Schema wanted, Schema.Field target) {
    this.writer = writer;
    this.wanted = wanted;
    logical = LogicalType.of(writer);
    tree = new AvroTree(writer);
    // A score is on any scale, so it can be a time: the newer the better.
    isTime =
        Times.isTime(target)
            || (target.name().equals("score") && logical.meaning() == Meaning.POINT_IN_TIME);
  }

  static Decoder decoder(Schema writer, Schema wanted, Schema.Field target) {
    AvroScalar general = new AvroScalar(writer, wanted, target);
    boolean plainText =
        writer.getType() == Schema.Type.STRING
            && wanted.getType() == Schema.Type.STRING
            && general.logical.meaning() == Meaning.NONE;
    return plainText ? AvroInput::string : general;
  }

  @Override
  public @Nullable Object read(AvroInput in) {
    JsonNode value = tree.read(in);
    if (value.isNull()) {
      return null;
    }
    Object converted = convert(isTime ? millis(value, in) : value, in);
    if (converted == null) {
      throw mismatch(in, wanted.getType().getName());
    }
    return converted;
  }

  private JsonNode millis(JsonNode value, AvroInput in) {
    if (value.isTextual() && logical.meaning() != Meaning.OTHER) {
      return LongNode.valueOf(
          Times.parse(value.asText())
              .orElseThrow(
                  () ->
                      in.bad(
                          Kind.WRONG_TYPE,
                          "must be a time such as 2030-01-31T12:00:00Z, not "
                              + Text.quoted(value.asText()))));
    }
    // An int is too short for milliseconds, and an unknown logical type may have any unit.
    if (writer.getType() != Schema.Type.LONG || logical.meaning() != Meaning.NONE) {
      throw mismatch(in, "milliseconds since 1970");
    }
    return value;
  }

  private @Nullable Object convert(JsonNode value, AvroInput in) {
    return switch (wanted.getType()) {
      case BOOLEAN -> truth(value);
      case INT -> isWhole(value) && value.canConvertToInt() ? value.intValue() : null;
      case LONG -> isWhole(value) && value.canConvertToLong() ? value.longValue() : null;
      case FLOAT -> value.isNumber() ? value.floatValue() : null;
      case DOUBLE -> value.isNumber() ? value.doubleValue() : null;
      case STRING -> text(value);
      case BYTES -> bytes(value);
      case ENUM -> value.isTextual() ? symbol(value.asText(), in) : null;
      default -> null;
    };
  }

  /** Some databases have only 0 and 1 for booleans. */
  private static @Nullable Boolean truth(JsonNode value) {
    boolean isBit = value.isInt() && (value.intValue() == 0 || value.intValue() == 1);
    return (value.isBoolean() || isBit) ? value.asBoolean() : null;
  }

  private static boolean isWhole(JsonNode value) {
    return value.isIntegralNumber() || (value.isBigDecimal() && value.canConvertToExactIntegral());
  }

  /** A database's ids are often numbers. */
  private @Nullable String text(JsonNode value) {
    if (value instanceof BinaryNode binary) {
      return isPlainBytes() ? new String(binary.binaryValue(), UTF_8) : null;
    } else if (value.isBigDecimal()) {
      return value.decimalValue().toPlainString();
    }
    return value.isTextual() || value.isIntegralNumber() ? value.asText() : null;
  }

  private @Nullable ByteBuffer bytes(JsonNode value) {
    if (value instanceof BinaryNode binary) {
      return ByteBuffer.wrap(binary.binaryValue());
    }
    boolean plainText = writer.getType() == Schema.Type.STRING && logical.meaning() == Meaning.NONE;
    return plainText ? ByteBuffer.wrap(value.asText().getBytes(UTF_8)) : null;
  }

  private boolean isPlainBytes() {
    return writer.getType() == Schema.Type.BYTES && logical.meaning() == Meaning.NONE;
  }

  private Object symbol(String written, AvroInput in) {
    String name = written.toUpperCase(Locale.ROOT);
    if (wanted.hasEnumSymbol(name)) {
      return Records.symbol(wanted, name);
    } else if (writer.getType() == Schema.Type.ENUM && writer.getName().equals(wanted.getName())) {
      // A newer version of Medley's own enum, whose default is there for this.
      return Records.symbol(wanted, wanted.getEnumDefault());
    }
    throw in.bad(
        Kind.WRONG_TYPE,
        "must be one of " + wanted.getEnumSymbols() + ", not " + Text.quoted(written));
  }

  private BadRecordException mismatch(AvroInput in, String needed) {
    String written =
        logical.meaning() == Meaning.NONE
            ? writer.getType().getName()
            : Text.oneLine(logical.name(), 80);
    return in.bad(
        Kind.WRONG_TYPE,
        "was written as " + written + ", and this value cannot be read as " + needed);
  }
}
