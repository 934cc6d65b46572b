package io.medley.topology.sources;

import io.medley.schemas.Text;
import io.medley.tables.table.Cells;
import io.medley.topology.sources.RowKeys.KeyedRow;
import io.medley.topology.store.PrefixedStore;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The rows that a source's reading is guessed from. They are stored, so every instance and every
 * restart makes the same guess. A later row joins them if it shows something new, such as the first
 * value of a column, but only if that changes the meaning of no row before it, or brings the
 * vectors that were awaited.
 */
final class RowSample {
  static final int FIRST_ROWS = 200;
  static final int FIRST_BYTES = 4 << 20;

  private static final Logger LOG = LoggerFactory.getLogger(RowSample.class);
  private static final int MOST_TRIALS = 200;
  private static final List<String> STAND_INS = List.of("", "1", "x");
  private static final List<String> LABEL_SEPARATORS = List.of("|", ";", ",");

  private final Source source;
  private final PrefixedStore store;
  private final List<KeyedRow> rows = new ArrayList<>();
  private final Set<Trait> seen = new HashSet<>();
  private final Map<String, String> firstRowWith = new HashMap<>();
  private final Set<String> warned = new HashSet<>();
  private RowMapping reading;
  private int trials;

  /** Something that a guess depends on: a column has a value, a second, or one with a separator. */
  private record Trait(String column, String what) {}

  private RowSample(Source source, PrefixedStore store, List<KeyedRow> first) {
    this.source = source;
    this.store = store;
    rows.addAll(first);
    first.forEach(row -> seen.addAll(traits(row)));
    reading = guess(rows);
  }

  static RowSample restore(Source source, PrefixedStore store) {
    List<KeyedRow> stored = new ArrayList<>();
    store.forEach((place, bytes) -> stored.add(StoredJson.read(bytes, KeyedRow.class)));
    return new RowSample(source, store, stored);
  }

  /** Replaces whatever sample is stored. */
  static RowSample start(Source source, PrefixedStore store, List<KeyedRow> first) {
    store.clear();
    RowSample sample = new RowSample(source, store, first);
    for (int place = 0; place < first.size(); place++) {
      sample.save(place);
    }
    return sample;
  }

  RowMapping reading() {
    return reading;
  }

  /** Looks at a row that is about to be read, and says whether the reading was made anew. */
  boolean learnFrom(KeyedRow row) {
    if (trials >= MOST_TRIALS || rows.size() >= FIRST_ROWS + MOST_TRIALS) {
      return false;
    }
    Set<Trait> news = traits(row);
    news.removeAll(seen);
    if (news.isEmpty()) {
      return false;
    }
    trials++;
    seen.addAll(news);
    List<KeyedRow> longer = new ArrayList<>(rows);
    longer.add(row);
    RowMapping next = guess(longer);
    boolean awaited =
        reading.kind() == RowMapping.Kind.ITEMS_AWAITING_VECTORS && next.dimension() > 0;
    boolean hasRead = rows.size() > 1 ? reading.usable() : reading.canRead(rows.get(0).cells());
    if (hasRead && !awaited && !keepsMeaning(next)) {
      Set<String> columns = new TreeSet<>();
      news.forEach(trait -> columns.add(trait.column()));
      LOG.warn(
          "{}: new values in {} suggest another reading, but the first is kept; to change it, set source.{}.flags",
          source.title(),
          Text.oneLine(String.join(", ", columns), 200),
          source.name());
      return false;
    }
    rows.add(row);
    save(rows.size() - 1);
    reading = next;
    return true;
  }

  /**
   * Blanks the chosen rows of feedback, which may be personal. A cell that the guess rests on, such
   * as the only number in a column of counts, gets a stand-in where one will do.
   */
  void forget(Predicate<KeyedRow> chosen) {
    for (int place = 0; place < rows.size(); place++) {
      KeyedRow row = rows.get(place);
      if (!row.key().isEmpty() && chosen.test(row)) {
        if (!replace(place, row.cells().keySet(), "", row.cells())) {
          for (String column : row.cells().keySet()) {
            replaceCell(place, column, row.cells());
          }
        }
        save(place);
      }
    }
  }

  private void replaceCell(int place, String column, Map<String, String> original) {
    for (String standIn : STAND_INS) {
      if (replace(place, Set.of(column), standIn, original)) {
        return;
      }
    }
  }

  /**
   * Puts the text in these columns of a row if the guess stays the same, and says whether it did.
   */
  private boolean replace(
      int place, Set<String> columns, String text, Map<String, String> original) {
    KeyedRow row = rows.get(place);
    Map<String, String> cells = new LinkedHashMap<>(row.cells());
    columns.forEach(column -> cells.put(column, text));
    rows.set(place, new KeyedRow("", row.idColumn(), cells));
    RowMapping next = guess(rows);
    boolean same =
        next.description().equals(reading.description()) && reading.agreesWith(next, original);
    if (!same) {
      rows.set(place, row);
    }
    return same;
  }

  /**
   * Whether a sampled row that the earlier reading refused can now be read, or has other
   * attributes.
   */
  boolean readsMoreThan(RowMapping earlier) {
    return rows.subList(0, rows.size() - 1).stream()
        .anyMatch(row -> reading.differsFrom(earlier, row.cells()));
  }

  private boolean keepsMeaning(RowMapping next) {
    return next.usable()
        && next.dimension() == reading.dimension()
        && rows.stream().allMatch(row -> reading.agreesWith(next, row.cells()));
  }

  private RowMapping guess(List<KeyedRow> sample) {
    return RowMappingGuess.of(source, sample, this::warnOnce);
  }

  private void warnOnce(String warning) {
    if (warned.add(warning)) {
      LOG.warn("{}", warning);
    }
  }

  private void save(int place) {
    store.put("%04d".formatted(place), StoredJson.write(rows.get(place)));
  }

  private Set<Trait> traits(KeyedRow row) {
    Set<Trait> traits = new HashSet<>();
    row.cells()
        .forEach(
            (column, cell) -> {
              if (!Cells.isAbsent(cell)) {
                String first = firstRowWith.computeIfAbsent(column, unused -> row.key());
                traits.add(new Trait(column, first.equals(row.key()) ? "a value" : "a second"));
                for (String separator : LABEL_SEPARATORS) {
                  if (cell.contains(separator)) {
                    traits.add(new Trait(column, separator));
                  }
                }
              }
            });
    return traits;
  }
}
