package io.medley.app.client;

import io.medley.schemas.Item;
import io.medley.tables.ItemSource;
import io.medley.tables.Printable;
import io.medley.tables.Progress;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.apache.kafka.common.errors.AuthorizationException;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether a file has lost a column that a catalogue's items have, and would wipe it. Show
 * it every item of the file first.
 */
final class FieldLoss {
  /** Fewer items than this may well all have been given other labels on purpose. */
  private static final int MANY_ITEMS = 20;

  /** Enough items to show the same, if they are all that the catalogue has. */
  private static final int SEVERAL_ITEMS = 3;

  /** What a column gives an item. */
  private enum Field {
    LABELS("labels", "--label-column", item -> !item.getLabels().isEmpty()),
    TITLE("titles", "--title-column", item -> !item.getTitle().isEmpty()),
    DESCRIPTION("descriptions", "--text-column", item -> item.getDescription() != null),
    SCORE("scores", "--score-column", item -> item.getScore() != null),
    COST("costs", "--cost-column", item -> item.getCost() != null),
    URL("URLs", "--url-column", item -> item.getUrl() != null),
    EXPIRY("expiries", "--expiry-column", item -> item.getExpiresAt() != null),
    GROUP("groups", "--group-column", item -> item.getGroup() != null),
    ATTRIBUTES(
        "attributes",
        "--attribute-column",
        item -> item.getAttributes() != null && !item.getAttributes().isEmpty());

    private final String plural;
    private final String flag;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Predicate<Item> isIn;

    Field(String plural, String flag, Predicate<Item> isIn) {
      this.plural = plural;
      this.flag = flag;
      this.isIn = isIn;
    }
  }

  /**
   * What a stored item stands to lose.
   *
   * @param fields those that it has, and no item of the file has
   * @param absentLabel one of its labels that no item of the file has
   */
  private record Stake(Set<Field> fields, int labels, @Nullable String absentLabel) {
    boolean isAtRisk() {
      return !fields.isEmpty() || absentLabel != null;
    }
  }

  /** How many items would lose something, and the first of them. */
  private record Losers(int count, String first) {
    static final Losers NONE = new Losers(0, "");

    Losers and(String id) {
      return new Losers(count + 1, count == 0 ? id : first);
    }

    String describe() {
      return String.format(
          Locale.ROOT, "%,d of the catalogue's items, such as %s", count, Printable.quoted(first));
    }
  }

  private final Function<String, List<String>> flags;
  private final Set<Field> lacking = EnumSet.allOf(Field.class);
  private final Set<String> labels = new HashSet<>();

  /** Most items have equal stakes, which are then kept once. */
  private final Map<Stake, Stake> stakes = new HashMap<>();

  private boolean sharesALabel;
  private int stored;
  private int replaced;

  private final Map<Field, Losers> losers = new EnumMap<>(Field.class);
  private Losers relabelled = Losers.NONE;
  private Losers leftWithFewerLabels = Losers.NONE;
  private @Nullable String lostLabel;

  /** Takes what the command line gives for each column's flag. */
  FieldLoss(Function<String, List<String>> flags) {
    this.flags = flags;
    lacking.removeIf(field -> flags.apply(field.flag).equals(List.of("none")));
  }

  void seeInFile(Item item) {
    lacking.removeIf(field -> field.isIn.test(item));
    labels.addAll(item.getLabels());
  }

  /** Whether the file has no labels, and no flag says that this is meant. */
  private boolean lacksLabels() {
    return lacking.contains(Field.LABELS);
  }

  private Stake stakeOf(Item stored) {
    Set<Field> fields = EnumSet.noneOf(Field.class);
    lacking.stream().filter(field -> field.isIn.test(stored)).forEach(fields::add);
    sharesALabel |= stored.getLabels().stream().anyMatch(labels::contains);
    String absent =
        stored.getLabels().stream()
            .filter(label -> !labels.isEmpty() && !labels.contains(label))
            .findFirst()
            .orElse(null);
    return stakes.computeIfAbsent(
        new Stake(fields, stored.getLabels().size(), absent), same -> same);
  }

  /** Notes that this item of the file would replace a stored one. */
  private void compare(String id, Item next, Stake stake) {
    replaced++;
    for (Field field : stake.fields()) {
      losers.put(field, losers.getOrDefault(field, Losers.NONE).and(id));
    }
    if (stake.absentLabel() != null) {
      relabelled = relabelled.and(id);
      if (next.getLabels().size() < stake.labels()) {
        lostLabel = lostLabel == null ? stake.absentLabel() : lostLabel;
        leftWithFewerLabels = leftWithFewerLabels.and(id);
      }
    }
  }

  /** What the load would wipe, and what to do about that. */
  private Optional<String> verdict() {
    if (!losers.isEmpty()) {
      Field field = losers.keySet().iterator().next();
      return Optional.of(
          "the file gives no %s, so loading it would wipe the %1$s of %s. Name their column with %s, or give %3$s none to load without"
              .formatted(
                  field.plural, losers.getOrDefault(field, Losers.NONE).describe(), field.flag));
    }
    if (!sharesALabel
        && relabelled.count() >= MANY_ITEMS
        && flags.apply(Field.LABELS.flag).isEmpty()) {
      return Optional.of(
          "no item of the file has any of the catalogue's labels, so loading it would wipe the labels of %s. Name their column with --label-column"
              .formatted(relabelled.describe()));
    }
    int fewer = leftWithFewerLabels.count();
    if (2 * fewer >= replaced && fewer >= (replaced == stored ? SEVERAL_ITEMS : MANY_ITEMS)) {
      return Optional.of(
          "the file seems to lack a column of labels: %s, would lose labels that it never gives, such as %s. Name each column with --label-column"
              .formatted(
                  leftWithFewerLabels.describe(), Printable.quoted(String.valueOf(lostLabel))));
    }
    return Optional.empty();
  }

  /**
   * Compares the file, which has been seen, with the catalogue.
   *
   * @throws IllegalArgumentException if loading it would wipe something
   */
  void refuse(ItemSource source, StoredItems catalog) {
    Map<String, Stake> byKey;
    try {
      byKey = catalog.read(this::stakeOf, () -> false).values();
    } catch (AuthorizationException e) {
      if (!lacksLabels()) {
        return;
      }
      throw new IllegalArgumentException(
          "no item of the file has a label, and this user may not read whether the catalogue's have; name them with --label-column, or give --label-column none to load without",
          e);
    }
    if (byKey.values().stream().noneMatch(Stake::isAtRisk)) {
      return;
    }
    stored = byKey.size();
    try (Progress progress = Progress.bar("comparing")) {
      source.read(
          progress,
          (id, item) -> {
            Stake stake = byKey.get(catalog.catalog() + "/" + id);
            if (stake != null) {

              compare(id, item, stake);
            }
          });
    }
    refuse();
  }

  /** Notes one of the catalogue's items, and the file's that has its id, if any. */
  void seeStored(String id, Item item, @Nullable Item next) {
    stored++;
    Stake stake = stakeOf(item);
    if (next != null) {
      compare(id, next, stake);
    }
  }

  /** Throws an {@link IllegalArgumentException} if the file would wipe something of those items. */
  void refuse() {
    String loss = verdict().orElse(null);
    if (loss != null) {
      throw new IllegalArgumentException(
          loss + ". Nothing is loaded; --allow-loss loads it as it is");
    }
  }
}
