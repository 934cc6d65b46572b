package io.medley.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Documents, and queries for which people have judged them. */
record JudgedCollection(List<Document> documents, List<JudgedQuery> queries) {
  /** So many of the results count. */
  static final int DEPTH = 10;

  record Document(String id, String title, String text) {}

  /** A query, with the grade of each document that is relevant to it. */
  record JudgedQuery(String text, Map<String, Integer> grades) {
    /** With the grades as gains, as trec_eval has it. */
    double ndcg(List<String> results) {
      return discounted(results.stream().map(id -> grades.getOrDefault(id, 0)).toList())
          / discounted(grades.values().stream().sorted(Comparator.reverseOrder()).toList());
    }

    private static double discounted(List<Integer> gains) {
      double sum = 0;
      for (int place = 0; place < Math.min(DEPTH, gains.size()); place++) {
        sum += gains.get(place) / Math.log(place + 2);
      }
      return sum;
    }
  }

  /** Reads a folder in BEIR's layout: corpus.jsonl, queries.jsonl and qrels/test.tsv. */
  static JudgedCollection read(Path folder) throws IOException {
    Map<String, Map<String, Integer>> grades = new HashMap<>();
    List<String> lines = Files.readAllLines(folder.resolve("qrels/test.tsv"));
    for (String line : lines.subList(1, lines.size())) {
      String[] cells = line.split("\t", -1);
      int grade = Integer.parseInt(cells[2]);
      if (grade > 0) {
        grades.computeIfAbsent(cells[0], query -> new HashMap<>()).put(cells[1], grade);
      }
    }
    return new JudgedCollection(
        documentsIn(folder.resolve("corpus.jsonl")),
        documentsIn(folder.resolve("queries.jsonl")).stream()
            .map(query -> new JudgedQuery(query.text(), grades.getOrDefault(query.id(), Map.of())))
            .filter(query -> !query.grades().isEmpty())
            .toList());
  }

  private static List<Document> documentsIn(Path file) throws IOException {
    try (MappingIterator<JsonNode> lines =
        new ObjectMapper().readerFor(JsonNode.class).readValues(file.toFile())) {
      return lines.readAll().stream()
          .map(
              line ->
                  new Document(
                      line.path("_id").asText(),
                      line.path("title").asText(),
                      line.path("text").asText()))
          .toList();
    }
  }
}
