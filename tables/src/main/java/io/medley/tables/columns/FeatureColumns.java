package io.medley.tables.columns;

import io.medley.tables.table.Cells;
import io.medley.tables.table.Numbers;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import io.medley.tables.table.VectorCells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns that hold an item's vector: one for each number, or one for all. Without a flag, only
 * a numbered series or a column of vectors qualifies, so that a year or a price never does.
 */
final class FeatureColumns {
  private static final String FLAG = "--feature-columns";
  private static final Pattern NUMBERED = Pattern.compile("(\\p{L}*)([0-9]{1,6})");
  private static final Set<String> STEMS =
      Set.of(
          "f feat feature features x v z d dim e emb embedding vec vector factor pc pixel"
              .split(" ", -1));

  /** A numbered series with such a name holds counts, prices or periods. */
  private static final Pattern FIGURES =
      Pattern.compile(
          ".*(rating|vote|star|review|count|price|cost|sale|revenue|stock|qty|quantity|view|click)s?"
              + "|(num|score|rank|week|wk|month|day|year|quarter|q|season|round|phone|zip|id)s?");

  private static final Pattern BRACKETED_NUMBER =
      Pattern.compile("\\[\\s*-?\\d[\\d.eE+-]*+(?!\\s*(?!nan|inf)\\p{L})");

  private static final int LONG_SERIES = 16;

  private final List<Integer> columns;
  private final String[] names;
  private final boolean oneCell;
  private final int dimension;

  private FeatureColumns(Table table, ColumnRoles roles, List<Integer> columns) {
    this.columns = columns;
    names = columns.stream().map(roles::name).toArray(String[]::new);
    oneCell = columns.size() == 1 && !isNumeric(table, columns.get(0));
    dimension = oneCell ? commonestLength(table.sample(columns.get(0))) : columns.size();
    try {
      VectorCells.checkDimension(dimension);
      if (oneCell && dimension == 0) {
        // Parsing the first cell gives a more precise error, if it has one.
        VectorCells.parse(table.sample(columns.get(0)).findFirst().orElse(""), names[0]);
        throw new IllegalArgumentException(names[0] + " holds no numbers in the first rows");
      }
    } catch (IllegalArgumentException e) {
      throw roles.refusal(String.valueOf(e.getMessage()));
    }
  }

  /** The columns that the options name, or the guess; there may be none. */
  static FeatureColumns find(
      Table table, ColumnRoles roles, ColumnOptions options, boolean vectorsGiven) {
    List<Integer> columns;
    if (vectorsGiven || options.featureColumns.equals(List.of("none"))) {
      columns = List.of();
    } else if (options.featureColumns.isEmpty()) {
      columns = table.named() ? guess(table, roles) : List.of();
    } else {
      Set<Integer> named = new LinkedHashSet<>();
      options.featureColumns.forEach(given -> named.addAll(named(table, roles, given.strip())));
      columns = List.copyOf(named);
    }
    return new FeatureColumns(table, roles, columns);
  }

  /** How many of these names form a series such as f0, f1, f2. */
  static int familiarCount(List<String> names) {
    return series(IntStream.range(0, names.size()), c -> ColumnNames.key(names.get(c)))
        .entrySet()
        .stream()
        .filter(series -> STEMS.contains(series.getKey()))
        .mapToInt(series -> (int) series.getValue().stream().map(Member::number).distinct().count())
        .filter(count -> count > 1)
        .sum();
  }

  /** Whether most of a column's first cells are numbers. */
  private static boolean isNumeric(Table table, int column) {
    List<String> cells = table.sample(column).limit(20).toList();
    return 2 * cells.stream().filter(Numbers::isNumber).count() > cells.size();
  }

  List<Integer> columns() {
    return columns;
  }

  int dimension() {
    return dimension;
  }

  /** The columns that hold one number each. */
  List<Integer> numberColumns() {
    return oneCell ? List.of() : columns;
  }

  float[] read(Row row, Numbers numbers) {
    if (oneCell) {
      float[] vector = row.typedVector(columns.get(0));
      if (vector == null) {
        String cell = row.cell(columns.get(0));
        vector = Cells.isAbsent(cell) ? new float[0] : VectorCells.parse(cell, names[0]);
      }
      if (vector.length != dimension) {
        throw new IllegalArgumentException(
            vector.length + " features, but other rows have " + dimension);
      }
      return vector;
    }
    float[] vector = new float[dimension];
    for (int i = 0; i < dimension; i++) {
      double value = row.typedNumber(columns.get(i));
      if (!Double.isFinite(value)) {
        value = numbers.parse(row.cell(columns.get(i)), names[i]);
      }
      if (!VectorCells.fits(value)) {
        throw VectorCells.outOfRange(names[i], value);
      }
      vector[i] = (float) value;
    }
    return vector;
  }

  private static List<Integer> guess(Table table, ColumnRoles roles) {
    List<List<Integer>> likely = new ArrayList<>();
    List<List<Integer>> possible = new ArrayList<>();
    List<List<Integer>> doubtful = new ArrayList<>();
    for (int column : roles.free().toArray()) {
      List<String> cells = table.sample(column).limit(5).toList();
      if (ColumnNames.VECTOR.contains(roles.key(column))) {
        // A column called "features" may hold product features in words, so look for numbers.
        if (!cells.isEmpty()
            && 2 * cells.stream().filter(FeatureColumns::isMeantAsVector).count() >= cells.size()) {
          likely.add(List.of(column));
        }
      } else if (table.columns().get(column).endsWith(":float_seq")
          || (!cells.isEmpty() && cells.stream().allMatch(FeatureColumns::isRealVector))) {
        possible.add(List.of(column));
      }
    }
    series(roles.free(), roles::key)
        .forEach(
            (stem, members) -> {
              List<Integer> columns = members.stream().map(Member::column).toList();
              boolean fromStart = members.get(0).number() <= 1;
              int fewest = STEMS.contains(stem) ? 1 : stem.isEmpty() ? 2 : 3;
              if (columns.stream().anyMatch(c -> holdsWords(table, c))) {
                return;
              }
              if (STEMS.contains(stem) && members.size() > 1) {
                likely.add(columns);
              } else if (fromStart
                  && members.size() >= fewest
                  && isNumeric(table, columns.get(0))) {
                boolean safe =
                    stem.isEmpty() || STEMS.contains(stem) || isEmbedding(table, stem, columns);
                (safe ? possible : doubtful).add(columns);
              }
            });
    List<List<Integer>> found = likely.isEmpty() ? possible : likely;
    if (found.size() > 1) {
      throw roles.refusal(
          "the features could start at any of "
              + roles.names(found.stream().map(columns -> columns.get(0)).toList())
              + "; say which with "
              + FLAG);
    }
    if (found.isEmpty() && !doubtful.isEmpty()) {
      String first = roles.name(doubtful.get(0).get(0));
      String last = roles.name(doubtful.get(0).get(doubtful.get(0).size() - 1));
      roles.remark(
          "%s to %s look like counts or amounts, not features (to use them, give %s '%1$s..%2$s')"
              .formatted(first, last, FLAG));
    }
    List<Integer> columns = found.isEmpty() ? List.of() : found.get(0);
    if (columns.stream().map(roles::key).distinct().count() < columns.size()) {
      throw roles.refusal("two feature columns have the same name; rename one, or give " + FLAG);
    }
    return columns;
  }

  /** True of a shop's feature1 and feature2, which say "waterproof". */
  private static boolean holdsWords(Table table, int column) {
    List<String> cells = table.sample(column).limit(20).toList();
    return cells.size() > 1
        && cells.stream().noneMatch(cell -> Numbers.isNumber(cell) || cell.equalsIgnoreCase("nan"));
  }

  /** Whether a series with an unfamiliar name is an embedding, and not a few related figures. */
  private static boolean isEmbedding(Table table, String stem, List<Integer> columns) {
    if (FIGURES.matcher(stem).matches()) {
      return false;
    }
    if (columns.size() >= LONG_SERIES) {
      return true;
    }
    double[] values =
        columns.stream()
            .flatMap(c -> table.sample(c).limit(100))
            .mapToDouble(Numbers.POINT::value)
            .toArray();
    return Arrays.stream(values).anyMatch(value -> value < 0 || value % 1 > 0)
        || Arrays.stream(values).allMatch(value -> value == 0 || value == 1);
  }

  /** Also one that is damaged, since that must be reported and not passed over. */
  private static boolean isMeantAsVector(String cell) {
    return length(cell) > 0 || BRACKETED_NUMBER.matcher(cell).lookingAt();
  }

  /** A list of whole numbers in a column with an unfamiliar name is likelier a list of ids. */
  private static boolean isRealVector(String cell) {
    return cell.contains(".") && VectorCells.looksLikeVector(cell);
  }

  private static List<Integer> named(Table table, ColumnRoles roles, String given) {
    int range = given.indexOf("..");
    if (roles.find(given) == ColumnRoles.NONE && range > 0) {
      int first = roles.require(FLAG, given.substring(0, range));
      int last = roles.require(FLAG, given.substring(range + 2));
      return IntStream.rangeClosed(Math.min(first, last), Math.max(first, last)).boxed().toList();
    }
    if (roles.find(given) == ColumnRoles.NONE && given.endsWith("*")) {
      String prefix = given.substring(0, given.length() - 1);
      List<Integer> matches =
          roles
              .free()
              .filter(
                  c -> table.columns().get(c).regionMatches(true, 0, prefix, 0, prefix.length()))
              .boxed()
              .toList();
      if (!matches.isEmpty()) {
        return matches;
      }
    }
    return List.of(roles.require(FLAG, given));
  }

  /** The numbered columns by their stem, each series in the order of its numbers. */
  private static Map<String, List<Member>> series(
      IntStream columns, Function<Integer, String> keyOf) {
    Map<String, List<Member>> series = new LinkedHashMap<>();
    for (int column : columns.toArray()) {
      Matcher name = NUMBERED.matcher(keyOf.apply(column));
      // pandas calls a saved index "Unnamed: 0".
      if (name.matches() && !name.group(1).equals("unnamed")) {
        series
            .computeIfAbsent(name.group(1), stem -> new ArrayList<>())
            .add(new Member(Integer.parseInt(name.group(2)), column));
      }
    }
    series.values().forEach(members -> members.sort(Comparator.comparingInt(Member::number)));
    return series;
  }

  /** The commonest vector length; the first row's would make all others bad if it were wrong. */
  private static int commonestLength(Stream<String> cells) {
    Map<Integer, Long> counts =
        cells
            .limit(20)
            .map(FeatureColumns::length)
            .filter(length -> length > 0)
            .collect(
                Collectors.groupingBy(length -> length, LinkedHashMap::new, Collectors.counting()));
    return counts.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .map(Map.Entry::getKey)
        .orElse(0);
  }

  private static int length(String cell) {
    try {
      return VectorCells.parse(cell, "").length;
    } catch (IllegalArgumentException e) {
      return 0;
    }
  }

  private record Member(int number, int column) {}
}
