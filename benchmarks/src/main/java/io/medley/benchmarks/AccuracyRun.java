package io.medley.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.medley.app.evaluate.EvaluateCommand;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine;

/** One run of {@code medley evaluate}; prints "name number" lines. */
public final class AccuracyRun {
  static final String BEST_RIVAL = "best rival";

  private AccuracyRun() {}

  /** Takes the arguments of {@code evaluate}. Each figure is named by its JSON pointer. */
  public static void main(String[] args) throws IOException {
    StringWriter out = new StringWriter();
    String[] all =
        Stream.concat(Arrays.stream(args), Stream.of("--format=JSON")).toArray(String[]::new);
    if (new CommandLine(new EvaluateCommand()).setOut(new PrintWriter(out)).execute(all) != 0) {
      throw new IOException("evaluate failed");
    }
    JsonNode result = new ObjectMapper().readTree(out.toString());
    print("", result);
    List<JsonNode> rivals = new ArrayList<>(result.path("sources").findValues("ndcg"));
    rivals.add(result.at("/baselines/mostPopular/ndcg"));
    rivals.add(result.at("/baselines/latelyPopular/ndcg"));
    System.out.println(
        BEST_RIVAL + " " + rivals.stream().mapToDouble(JsonNode::asDouble).max().orElseThrow());
    System.out.println("seconds " + ManagementFactory.getRuntimeMXBean().getUptime() / 1e3);
  }

  private static void print(String pointer, JsonNode node) {
    if (node.isNumber()) {
      System.out.println(pointer + " " + node.asDouble());
    }
    node.properties().forEach(field -> print(pointer + "/" + field.getKey(), field.getValue()));
    for (int i = 0; node.isArray() && i < node.size(); i++) {
      print(pointer + "/" + i, node.get(i));
    }
  }
}
