package io.medley.app.files.parquet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.schema.GroupType;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;

/** A field of a file's schema, with the fields inside it. */
record SchemaNode(SchemaElement element, List<SchemaNode> children) {
  private static final int DEEPEST = 50;

  /** The tree that a footer lists depth first. */
  static SchemaNode parse(Iterator<SchemaElement> elements, int depth) throws IOException {
    if (depth > DEEPEST) {
      throw new IOException("its fields are nested deeper than the limit of " + DEEPEST);
    }
    SchemaElement element = elements.next();
    List<SchemaNode> children = new ArrayList<>();
    for (int i = 0; i < element.getNum_children(); i++) {
      children.add(parse(elements, depth + 1));
    }
    return new SchemaNode(element, children);
  }

  String name() {
    return element.getName();
  }

  boolean isLeaf() {
    return children.isEmpty();
  }

  boolean isRepeated() {
    return element.getRepetition_type() == FieldRepetitionType.REPEATED;
  }

  /** Whether this is the wrapper of a list or a map, around one repeated field. */
  boolean isList() {
    boolean marked = element.isSetConverted_type() || element.isSetLogicalType();
    return marked && children.size() == 1 && children.get(0).isRepeated();
  }

  /** The type as the decoders need it; what the values mean is left to {@link LeafValues}. */
  Type type() {
    Type.Repetition repetition = Type.Repetition.valueOf(element.getRepetition_type().name());
    if (!isLeaf()) {
      return new GroupType(repetition, name(), childTypes());
    }
    String stored = element.getType().name();
    PrimitiveTypeName primitive =
        stored.equals("BYTE_ARRAY") ? PrimitiveTypeName.BINARY : PrimitiveTypeName.valueOf(stored);
    return new PrimitiveType(repetition, primitive, element.getType_length(), name());
  }

  List<Type> childTypes() {
    return children.stream().map(SchemaNode::type).toList();
  }
}
