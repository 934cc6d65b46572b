package io.medley.compatibility;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Function;

/**
 * What a program may rely on, as lines of text. A later build keeps a promise when its lines
 * include all of the release's, and it is free to add more.
 */
final class Facts {
  private Facts() {}

  /** Each field's path and type, such as {@code set.items[].id: STRING}. */
  static Set<String> fields(String name, JsonNode json) {
    Set<String> facts = new TreeSet<>();
    addFields(name, json, facts);
    return facts;
  }

  /** Each field's path and value, such as {@code set.items[0].id = "f3"}. */
  static Set<String> values(String name, JsonNode json) {
    Set<String> facts = new TreeSet<>();
    addValues(name, json, facts);
    return facts;
  }

  private static void addFields(String path, JsonNode node, Set<String> facts) {
    facts.add(path);
    if (!node.isNull()) {
      facts.add(path + ": " + node.getNodeType());
    }
    visitChildren(path, node, index -> "[]", (inner, child) -> addFields(inner, child, facts));
  }

  private static void addValues(String path, JsonNode node, Set<String> facts) {
    if (node.isArray()) {
      facts.add(path + " has " + node.size() + " elements");
    } else if (node.isValueNode()) {
      facts.add(path + " = " + node);
    }
    visitChildren(
        path, node, index -> "[" + index + "]", (inner, child) -> addValues(inner, child, facts));
  }

  private static void visitChildren(
      String path,
      JsonNode node,
      Function<Integer, String> elementName,
      BiConsumer<String, JsonNode> visitor) {
    node.properties()
        .forEach(field -> visitor.accept(path + "." + field.getKey(), field.getValue()));
    for (int index = 0; node.isArray() && index < node.size(); index++) {
      visitor.accept(path + elementName.apply(index), node.get(index));
    }
  }
}
