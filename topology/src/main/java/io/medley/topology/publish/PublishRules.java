package io.medley.topology.publish;

import io.medley.schemas.Reason;
import io.medley.schemas.Records;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.solvers.Because;
import io.medley.solvers.Internal;
import io.medley.solvers.Options;
import io.medley.solvers.Solution;
import io.medley.solvers.catalog.Attributes;
import io.medley.solvers.selection.StillValid;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The rules on whether a result needs to be published, and on what stands if none can be. */
@Internal
public final class PublishRules {
  private record Shown(
      String id,
      String title,
      List<String> labels,
      @Nullable String url,
      Map<String, Object> attributes) {}

  private PublishRules() {}

  public static List<String> ids(@Nullable Selection selection) {
    return selection == null
        ? List.of()
        : selection.getItems().stream().map(SelectedItem::getId).toList();
  }

  /** The members of a published set, as {@link StillValid} takes them. */
  public static List<Solution.Pick> picks(@Nullable Selection selection) {
    List<Solution.Pick> picks = new ArrayList<>();
    for (SelectedItem item : selection == null ? List.<SelectedItem>of() : selection.getItems()) {
      Reason reason = item.getBecause();
      Because because = reason == null ? null : new Because(reason.getSource(), reason.getItems());
      picks.add(
          new Solution.Pick(
              item.getId(),
              item.getLabels(),
              item.getGain(),
              because,
              Attributes.typed("attributes", item.getAttributes())));
    }
    return picks;
  }

  /**
   * Whether consumers would see a change. Gains and totals move with every update and do not count,
   * and under a stability rule neither do the reasons, nor the order unless the options set it.
   */
  public static boolean differ(@Nullable Selection last, Selection next, Options options) {
    boolean stable = options.isStable();
    if (last == null
        || !last.getWarnings().equals(next.getWarnings())
        || !Objects.equals(last.getVariant(), next.getVariant())
        || last.getExperiment() != next.getExperiment()) {
      return true;
    }
    return (stable && !options.arranges())
        ? !Set.copyOf(shown(last)).equals(Set.copyOf(shown(next)))
        : !shown(last).equals(shown(next)) || (!stable && !reasons(last).equals(reasons(next)));
  }

  /** The last set less its outdated members, for a feed that fails; null if it has none. */
  public static @Nullable Selection withoutOutdated(
      @Nullable Selection last, StillValid validity, int catalogSize) {
    Set<String> outdated = Set.copyOf(validity.outdated(picks(last)));
    if (last == null || outdated.isEmpty()) {
      return null;
    }
    Selection rest = Records.withDefaults(Selection.class);
    rest.setCatalog(last.getCatalog());
    rest.setFeed(last.getFeed());
    rest.setExperiment(last.getExperiment());
    rest.setItems(
        last.getItems().stream().filter(item -> !outdated.contains(item.getId())).toList());
    rest.setCatalogSize(catalogSize);
    rest.setShortfall("the selection failed, so items that left were not replaced");
    rest.setWarnings(List.of("this set was not measured; the dead letters say why"));
    return rest;
  }

  private static List<@Nullable Reason> reasons(Selection selection) {
    return selection.getItems().stream().<@Nullable Reason>map(SelectedItem::getBecause).toList();
  }

  private static List<Shown> shown(Selection selection) {
    return selection.getItems().stream()
        .map(
            item ->
                new Shown(
                    item.getId(),
                    item.getTitle(),
                    item.getLabels(),
                    item.getUrl(),
                    item.getAttributes()))
        .toList();
  }
}
