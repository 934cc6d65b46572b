package io.medley.tables.columns;

import io.medley.solvers.catalog.CatalogItem;
import io.medley.tables.table.Cells;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The column that names the product of which an item is a variant. There may be none. Where it
 * names a parent, the product has a row too, which leaves the column empty.
 */
final class GroupColumn {
  private static final int NONE = ColumnRoles.NONE;

  private static final List<String> CERTAIN =
      ColumnNames.words("itemgroupid productgroupid variantgroupid");
  private static final List<String> PARENT =
      ColumnNames.words("parentsku parentasin parentid parentproductid variantof parent");
  private static final List<String> LIKELY = ColumnNames.words("groupid group");

  /** These also head other tables, such as reviews, so they need a sign of variants. */
  private static final List<String> PRODUCT = ColumnNames.words("handle urlhandle productid");

  /** Larger groups than this, on average, are categories and not products. */
  private static final int MOST_VARIANTS = 25;

  /**
   * A row, and its group.
   *
   * @param row with its product's cells where its own are empty
   * @param ruledOut whether other rows of its group make it unavailable
   */
  record Grouped(Row row, @Nullable String group, boolean ruledOut) {}

  /**
   * What a whole table says of its parents, by the names that their variants give them.
   *
   * @param inStock for each parent, whether any of its variants is
   * @param withdrawn the parents whose own rows are drafts, hidden or discontinued
   * @param late the cells to inherit from the parents whose rows follow one of their variants
   */
  private record Parents(
      Map<String, Boolean> inStock, Set<String> withdrawn, Map<String, List<String>> late) {
    static final Parents UNKNOWN = new Parents(Map.of(), Set.of(), Map.of());

    boolean ruleOut(String group, boolean ownRow) {
      return ownRow ? !inStock.getOrDefault(group, true) : withdrawn.contains(group);
    }
  }

  private final Table table;
  private final ColumnRoles roles;
  private final int column;
  private final int id;
  private final int sku;
  private final boolean namesParents;

  GroupColumn(Table table, ColumnRoles roles, ColumnOptions options, boolean guess, int id) {
    this.table = table;
    this.roles = roles;
    this.id = id;
    column =
        roles.assign(
            "group",
            options.groupColumn != null || !guess
                ? roles.choose("--group-column", options.groupColumn, List.of())
                : guess());
    namesParents = column != NONE && PARENT.contains(roles.key(column));
    sku = namesParents && !roles.key(column).endsWith("id") ? roles.any(List.of("sku")) : NONE;
  }

  /** Whether a product has a row of its own beside those of its variants. */
  boolean namesParents() {
    return namesParents;
  }

  /**
   * Finds the group of each row in one pass.
   *
   * @param inherited the columns that a variant takes from its product's row
   * @param wholeTable false for a topic, whose rows are each read alone
   */
  Function<Row, Grouped> reader(
      List<Integer> inherited, AvailabilityColumns availability, boolean wholeTable) {
    if (column == NONE) {
      return row -> new Grouped(row, null, false);
    }
    Parents parents =
        namesParents && wholeTable ? parents(inherited, availability) : Parents.UNKNOWN;
    Predicate<String> isParent = wholeTable ? parents.inStock()::containsKey : name -> true;
    boolean inherits =
        wholeTable && (namesParents || ColumnNames.HANDLE.contains(roles.key(column)));
    Map<String, List<String>> products = new HashMap<>(parents.late());
    return row -> {
      String named = nameIn(row.cell(column));
      String group =
          named == null && namesParents ? ownName(ownCells(row), isParent).orElse(null) : named;
      if (group != null && group.length() > CatalogItem.MAX_GROUP_LENGTH) {
        throw new IllegalArgumentException(
            roles.name(column) + " is longer than the limit of 1,000 characters");
      } else if (group == null || !inherits) {
        return new Grouped(row, group, false);
      }
      List<String> product = products.get(group);
      if (product == null && (named == null || !namesParents)) {
        products.put(group, inherited.stream().map(row::cell).toList());
      }
      return new Grouped(
          product == null ? row : filledIn(row, inherited, product),
          group,
          parents.ruleOut(group, named == null));
    };
  }

  private int guess() {
    List<String> names = new ArrayList<>(PARENT);
    names.addAll(LIKELY);
    if (roles.all().anyMatch(c -> ColumnNames.VARIANT.matcher(roles.key(c)).matches())) {
      names.addAll(PRODUCT);
    }
    int certain = roles.first(CERTAIN, c -> true);
    return certain != NONE ? certain : roles.first(names, this::holdsProducts);
  }

  private boolean holdsProducts(int candidate) {
    List<String> names = table.sample(candidate).filter(cell -> !cell.equals("0")).toList();
    return names.size() <= MOST_VARIANTS * names.stream().distinct().count();
  }

  private Parents parents(List<Integer> inherited, AvailabilityColumns availability) {
    Map<String, List<String>> late = new HashMap<>();
    Map<String, Boolean> inStock = new HashMap<>();
    List<List<String>> withdrawn = new ArrayList<>();
    table.scan(
        row -> {
          String parent = nameIn(row.cell(column));
          if (parent != null) {
            inStock.merge(parent, !availability.isSoldOut(row), Boolean::logicalOr);
            return true;
          }
          ownName(ownCells(row), inStock::containsKey)
              .ifPresent(
                  name -> late.putIfAbsent(name, inherited.stream().map(row::cell).toList()));
          if (availability.isWithdrawn(row)) {
            withdrawn.add(ownCells(row));
          }
          return true;
        });
    Set<String> names = new HashSet<>();
    withdrawn.forEach(cells -> ownName(cells, inStock::containsKey).ifPresent(names::add));
    return new Parents(inStock, names, late);
  }

  private List<String> ownCells(Row row) {
    return List.of(row.cell(sku), row.cell(id));
  }

  /** What its variants call a product. */
  private Optional<String> ownName(List<String> ownCells, Predicate<String> isParent) {
    return ownCells.stream()
        .map(this::nameIn)
        .filter(Objects::nonNull)
        .filter(isParent)
        .findFirst();
  }

  /** WordPress writes 0 for no parent, and WooCommerce id:7 for one that has no SKU. */
  private @Nullable String nameIn(String cell) {
    String name =
        IdColumn.respelled(namesParents && cell.startsWith("id:") ? cell.substring(3) : cell);
    return Cells.isAbsent(name) || (namesParents && name.equals("0")) ? null : name;
  }

  private static Row filledIn(Row row, List<Integer> columns, List<String> product) {
    List<String> cells = new ArrayList<>(row.cells());
    for (int i = 0; i < columns.size(); i++) {
      if (cells.get(columns.get(i)).isEmpty()) {
        cells.set(columns.get(i), product.get(i));
      }
    }
    return row.parts().size() > 1 ? row : new Row(row.line(), cells, null);
  }
}
