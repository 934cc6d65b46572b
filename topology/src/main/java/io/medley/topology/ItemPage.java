package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Item;
import io.medley.solvers.Internal;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Items in the order of their ids' UTF-8 bytes.
 *
 * @param hasMore whether others follow the last
 */
@Internal
public record ItemPage(Map<String, Item> items, boolean hasMore) {
  private static final Comparator<String> STORE_ORDER =
      (one, other) -> Arrays.compareUnsigned(one.getBytes(UTF_8), other.getBytes(UTF_8));

  /** One page from those of several shards. It ends before any item that one of them may lack. */
  public static ItemPage merge(List<ItemPage> pages, int limit) {
    NavigableMap<String, Item> all = new TreeMap<>(STORE_ORDER);
    pages.forEach(page -> all.putAll(page.items));
    int found = all.size();
    pages.stream()
        .filter(ItemPage::hasMore)
        .forEach(
            page -> all.tailMap(Collections.max(page.items.keySet(), STORE_ORDER), false).clear());
    Map<String, Item> merged = new LinkedHashMap<>();
    all.entrySet().stream()
        .limit(limit)
        .forEach(entry -> merged.put(entry.getKey(), entry.getValue()));
    return new ItemPage(
        merged, merged.size() < found || pages.stream().anyMatch(ItemPage::hasMore));
  }
}
