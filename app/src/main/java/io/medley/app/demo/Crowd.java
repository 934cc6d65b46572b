package io.medley.app.demo;

import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Impression;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The simulated visitors of the demo's experiment. Each arrives by liking an item, looks at a few
 * sets of their own, and mostly clicks what has that item's label.
 */
final class Crowd {
  private static final String PREFIX = "visitor-";
  private static final int MOST_VISITORS = 300;
  private static final int ARRIVALS_AT_A_STEP = 10;
  private static final int LOOKS = 3;
  private static final double CHANCE_WITH_THE_LABEL = 0.3;
  private static final double CHANCE_WITHOUT = 0.03;

  private record Visitor(String label, int looks) {}

  private final Random random = new Random(0);
  private final Map<String, List<String>> itemsByLabel;
  private final List<String> labels;
  private final Map<String, Visitor> visitors = new HashMap<>();
  private final Map<String, Selection> unseen = new LinkedHashMap<>();

  /** Takes some items of each label. */
  Crowd(Map<String, List<String>> itemsByLabel) {
    this.itemsByLabel = itemsByLabel;
    labels = new ArrayList<>(itemsByLabel.keySet());
  }

  /** The report that all of a set was shown. */
  static Impression impressionOf(Selection set) {
    return new Impression(
        set.getItems().stream().map(SelectedItem::getId).toList(), set.getId(), null, null);
  }

  boolean has(String user) {
    return visitors.containsKey(user);
  }

  /** Keeps a visitor's new set for the next step, and returns whether it is one's. */
  boolean takes(@Nullable Selection set) {
    if (set == null || set.getUser() == null || !has(set.getUser())) {
      return false;
    } else if (!set.getItems().isEmpty()) {
      unseen.put(set.getUser(), set);
    }
    return true;
  }

  /** Visitors look at their new sets, and more arrive. */
  void step(BiConsumer<String, Impression> shown, BiConsumer<String, Feedback> reacts) {
    unseen.forEach(
        (user, set) -> {
          Visitor visitor = visitors.get(user);
          if (visitor != null && visitor.looks() < LOOKS) {
            visitors.put(user, new Visitor(visitor.label(), visitor.looks() + 1));
            shown.accept(user, impressionOf(set));
            for (SelectedItem item : set.getItems()) {
              boolean suits = item.getLabels().contains(visitor.label());
              if (random.nextDouble() < (suits ? CHANCE_WITH_THE_LABEL : CHANCE_WITHOUT)) {
                reacts.accept(user, Viewers.feedback(item.getId(), FeedbackKind.VIEW, set.getId()));
              }
            }
          }
        });
    unseen.clear();
    for (int i = 0; i < ARRIVALS_AT_A_STEP && visitors.size() < MOST_VISITORS; i++) {
      String user = PREFIX + (visitors.size() + 1);
      String label = pick(labels);
      visitors.put(user, new Visitor(label, 0));
      String liked = pick(itemsByLabel.getOrDefault(label, List.of()));
      reacts.accept(user, Viewers.feedback(liked, FeedbackKind.LIKE, null));
    }
  }

  private String pick(List<String> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
