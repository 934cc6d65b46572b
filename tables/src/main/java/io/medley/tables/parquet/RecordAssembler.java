package io.medley.tables.parquet;

import io.medley.tables.table.VectorCells;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.parquet.io.api.Converter;
import org.apache.parquet.io.api.GroupConverter;
import org.apache.parquet.io.api.RecordMaterializer;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;

/** Puts a record's values together as texts, numbers, lists and maps, one for each column. */
final class RecordAssembler extends RecordMaterializer<@Nullable Object[]> {
  /** Repeats take almost no room in a file, so a few bytes can stand for a vast list. */
  private static final int MOST_LIST_MEMBERS = 500_000;

  private static final List<String> SPARK_VECTOR = List.of("type", "size", "indices", "values");

  private final Fields root;
  private int listMembers;

  RecordAssembler(GroupType schema) {
    root = new Fields(schema, values -> listMembers = 0);
  }

  @Override
  public @Nullable Object[] getCurrentRecord() {
    return root.values;
  }

  @Override
  public GroupConverter getRootConverter() {
    return root;
  }

  private Converter converter(Type type, Consumer<@Nullable Object> sink) {
    if (type.isPrimitive()) {
      return new LeafValues(type.asPrimitiveType(), sink);
    }
    GroupType node = type.asGroupType();
    if (isWrapper(node)) {
      return new Fields(node, values -> sink.accept(values[0]));
    }
    List<String> names = node.getFields().stream().map(Type::getName).toList();
    boolean sparkVector = names.equals(SPARK_VECTOR);
    return new Fields(
        node, values -> sink.accept(sparkVector ? sparkVector(values) : map(names, values)));
  }

  /**
   * A list or a map is wrapped in a group. Most writers wrap each member too, so that it can be
   * null.
   */
  private static boolean isWrapper(GroupType node) {
    return node.getFieldCount() == 1
        && (isRepeated(node)
            || (node.getLogicalTypeAnnotation() != null && isRepeated(node.getType(0))));
  }

  private static boolean isRepeated(Type type) {
    return type.isRepetition(Type.Repetition.REPEATED);
  }

  private static Map<String, @Nullable Object> map(List<String> names, @Nullable Object[] values) {
    Map<String, @Nullable Object> fields = new LinkedHashMap<>();
    for (int i = 0; i < values.length; i++) {
      fields.put(names.get(i), values[i]);
    }
    return fields;
  }

  /** Spark's vectors are dense, with values alone, or sparse, with a size and indices too. */
  private static @Nullable Object sparkVector(@Nullable Object[] fields) {
    if (!(fields[1] instanceof Long size
        && fields[2] instanceof List<?> indices
        && fields[3] instanceof List<?> values)) {
      return fields[3];
    }
    VectorCells.checkDimension(size);
    List<Object> dense = new ArrayList<>(Collections.nCopies(size.intValue(), 0.0));
    for (int i = 0; i < indices.size(); i++) {
      dense.set(((Number) indices.get(i)).intValue(), values.get(i));
    }
    return dense;
  }

  /** Collects the fields of a group; a repeated field is collected as a list. */
  private final class Fields extends GroupConverter {
    private final Converter[] converters;
    private final int[] repeated;
    private final Consumer<@Nullable Object[]> sink;
    private @Nullable Object[] values = new Object[0];

    Fields(GroupType group, Consumer<@Nullable Object[]> sink) {
      this.sink = sink;
      List<Type> fields = group.getFields();
      repeated = IntStream.range(0, fields.size()).filter(i -> isRepeated(fields.get(i))).toArray();
      converters = new Converter[fields.size()];
      for (int i = 0; i < converters.length; i++) {
        int field = i;
        converters[i] =
            converter(
                fields.get(i),
                isRepeated(fields.get(i))
                    ? value -> add(field, value)
                    : value -> values[field] = value);
      }
    }

    @Override
    public Converter getConverter(int field) {
      return converters[field];
    }

    @Override
    public void start() {
      values = new Object[converters.length];
      for (int field : repeated) {
        values[field] = new ArrayList<>();
      }
    }

    @Override
    public void end() {
      sink.accept(values);
    }

    @SuppressWarnings("unchecked") // start() has put a list there.
    private void add(int field, @Nullable Object member) {
      if (++listMembers > MOST_LIST_MEMBERS) {
        throw new IllegalArgumentException(
            "a row's lists are longer than the limit of 500,000 values");
      }
      ((List<@Nullable Object>) Objects.requireNonNull(values[field])).add(member);
    }
  }
}
