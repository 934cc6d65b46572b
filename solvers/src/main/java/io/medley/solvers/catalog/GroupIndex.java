package io.medley.solvers.catalog;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Leads from a group to its items. It is made when it is first needed, and moves from one snapshot
 * to another by their difference. Any thread may use it.
 */
final class GroupIndex {
  private final Map<String, List<String>> members = new HashMap<>();
  private SlotVersions current = new Slots().versions();

  /** The ids of the items in these groups. */
  synchronized List<String> idsIn(Set<String> groups, SlotVersions items) {
    if (!current.equals(items)) {
      current.differences(items).stream()
          .forEach(slot -> move(entry(current, slot), entry(items, slot)));
      current = items;
    }
    return groups.stream()
        .flatMap(group -> members.getOrDefault(group, List.of()).stream())
        .toList();
  }

  private void move(@Nullable Entry old, @Nullable Entry now) {
    if (old != null
        && now != null
        && old.id().equals(now.id())
        && Objects.equals(old.group(), now.group())) {
      return;
    }
    if (old != null && old.group() != null) {
      members.computeIfPresent(
          old.group(), (group, ids) -> ids.remove(old.id()) && ids.isEmpty() ? null : ids);
    }
    if (now != null && now.group() != null) {
      members.computeIfAbsent(now.group(), group -> new ArrayList<>(2)).add(now.id());
    }
  }

  private static @Nullable Entry entry(SlotVersions items, int slot) {
    return slot < items.size() ? items.entry(slot) : null;
  }
}
