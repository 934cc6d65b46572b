package io.medley.experiments;

import io.medley.solvers.advertising.Network;
import io.medley.solvers.advertising.Network.Edge;
import io.medley.tables.Printable;
import io.medley.tables.TextFile;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;

/** Reads rows of two users and an optional weight. The order of the rows makes no difference. */
final class EdgeList {
  private static final Pattern NO_DATA = Pattern.compile("[,;\\s]*|\\s*[#%].*");
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+([.,]\\d*)?|[.,]\\d+)([eE][-+]?\\d+)?");
  private static final Pattern USER_HEADING =
      Pattern.compile(
          "(source|src|target|dst|destination|from|to|user|friend|follower|followee|node|id|u|v)"
              + "[ _]?(node)?[ _]?(id)?[ _]?[12ab]?");
  private static final List<String> WEIGHT_HEADINGS =
      List.of("weight", "w", "strength", "influence");
  private static final int NO_COLUMN = -1;

  private record Row(long line, List<String> cells) {}

  private record Pair(String from, String to) {}

  private final Path path;
  private final List<Row> rows = new ArrayList<>();
  private String separator = " ";

  private EdgeList(Path path) {
    this.path = path;
  }

  /** A missing weight is drawn uniformly from 0 to 1, separately for each direction. */
  static Network read(Path path, boolean directed, Consumer<String> notes) {
    return new EdgeList(path).network(directed, notes);
  }

  private Network network(boolean directed, Consumer<String> notes) {
    TextFile.forEachLine(path, this::readLine);
    int weightColumn = !rows.isEmpty() && rows.get(0).cells.size() > 2 ? 2 : NO_COLUMN;
    int width = rows.isEmpty() ? 0 : rows.get(0).cells.size();
    boolean header = startsWithHeader();
    if (header) {
      List<String> headings = lowerCase(rows.remove(0).cells);
      weightColumn =
          WEIGHT_HEADINGS.stream()
              .mapToInt(headings::indexOf)
              .filter(column -> column >= 2)
              .findFirst()
              .orElse(NO_COLUMN);
    }
    Map<Pair, Double> weights = weights(weightColumn, header ? Integer.MAX_VALUE : width);
    if (weights.isEmpty()) {
      throw new IllegalArgumentException(path + ": no row joins two different users");
    }
    if (!directed) {
      Map.copyOf(weights)
          .forEach((pair, weight) -> weights.putIfAbsent(new Pair(pair.to, pair.from), weight));
    }
    notes.accept(
        "%s: %s, %s, weights %s"
            .formatted(
                Printable.of(path.toString()),
                header ? "a header" : "no header",
                directed ? "one-way edges" : "friendships",
                weightColumn == NO_COLUMN ? "at random" : "from column " + (weightColumn + 1)));
    return numbered(weights);
  }

  /**
   * The weight of each pair, or NaN where the file has none. An edge from a user to the same user
   * is left out.
   */
  private Map<Pair, Double> weights(int weightColumn, int mostCells) {
    Map<Pair, Double> weights = new HashMap<>();
    for (Row row : rows) {
      if (row.cells.size() > mostCells) {
        throw fault(row.line, row.cells.size() + " cells, but the first row has " + mostCells);
      }
      Pair pair = new Pair(row.cells.get(0), row.cells.get(1));
      double weight = weightColumn == NO_COLUMN ? Double.NaN : weight(row, weightColumn);
      Double earlier = pair.from.equals(pair.to) ? null : weights.put(pair, weight);
      if (earlier != null && Double.compare(earlier, weight) != 0) {
        throw fault(row.line, "this edge was given before, with the weight " + earlier);
      }
    }
    return weights;
  }

  private double weight(Row row, int column) {
    String cell = column < row.cells.size() ? row.cells.get(column) : "";
    double weight = isNumber(cell) ? Double.parseDouble(cell.replace(',', '.')) : -1;
    if (weight < 0 || Double.isInfinite(weight)) {
      throw fault(
          row.line, "the weight " + Printable.quoted(cell) + " must be a number, 0 or more");
    }
    return weight;
  }

  private static Network numbered(Map<Pair, Double> weights) {
    Map<String, Integer> numbers = new HashMap<>();
    weights.keySet().stream()
        .flatMap(pair -> Stream.of(pair.from, pair.to))
        .distinct()
        .sorted()
        .forEach(name -> numbers.put(name, numbers.size()));
    List<Edge> edges = new ArrayList<>();
    weights.forEach(
        (pair, weight) -> {
          int from = numbers.getOrDefault(pair.from, -1);
          int to = numbers.getOrDefault(pair.to, -1);
          double drawn = new SplittableRandom((long) from << Integer.SIZE | to).nextDouble();
          edges.add(new Edge(from, to, weight.isNaN() ? drawn : weight));
        });
    return new Network(numbers.size(), edges);
  }

  /** A first row is a header if it has a header's words, or only words above a row of numbers. */
  private boolean startsWithHeader() {
    if (rows.isEmpty() || rows.get(0).cells.stream().anyMatch(EdgeList::isNumber)) {
      return false;
    }
    List<String> first = lowerCase(rows.get(0).cells);
    boolean named = first.stream().limit(2).allMatch(USER_HEADING.asMatchPredicate());
    boolean namesRecur =
        rows.stream()
            .skip(1)
            .flatMap(row -> row.cells.stream().limit(2))
            .anyMatch(rows.get(0).cells.subList(0, 2)::contains);
    boolean aboveNumbers =
        rows.size() > 1 && rows.get(1).cells.stream().anyMatch(EdgeList::isNumber);
    return (named || aboveNumbers) && !namesRecur;
  }

  private void readLine(String line, long number) {
    String text = line.stripTrailing();
    if (NO_DATA.matcher(text).matches()) {
      return;
    }
    if (rows.isEmpty()) {
      separator = Stream.of("\t", ";", ",").filter(text::contains).findFirst().orElse(" ");
    }
    List<String> cells = cells(text, number);
    if (cells.size() < 2 || cells.get(0).isEmpty() || cells.get(1).isEmpty()) {
      throw fault(number, "expected two users, but found " + Printable.quoted(text));
    }
    rows.add(new Row(number, cells));
  }

  private List<String> cells(String text, long line) {
    List<String> cells;
    if (text.indexOf('"') < 0) {
      cells = List.of(text.split(separator));
    } else {
      CSVFormat format =
          CSVFormat.DEFAULT
              .builder()
              .setDelimiter(separator)
              .setIgnoreSurroundingSpaces(true)
              .get();
      try (CSVParser parser = CSVParser.parse(text, format)) {
        cells = parser.iterator().next().toList();
      } catch (IOException | UncheckedIOException e) {
        throw fault(line, "a quote is not closed properly in " + Printable.quoted(text));
      }
    }
    return cells.stream()
        .map(String::strip)
        .filter(cell -> !cell.isEmpty() || !separator.equals(" "))
        .toList();
  }

  private static boolean isNumber(String cell) {
    return NUMBER.matcher(cell).matches();
  }

  private static List<String> lowerCase(List<String> cells) {
    return cells.stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
  }

  private IllegalArgumentException fault(long line, String what) {
    return new IllegalArgumentException(path + " line " + line + ": " + what);
  }
}
