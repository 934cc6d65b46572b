package io.medley.faults;

import io.medley.schemas.Features;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A split catalogue of a million items, and the kills of its owner. Only its clock's title ever
 * changes, so whoever takes it over must choose the same set again.
 */
final class LargeCatalog {
  static final String NAME = "large";
  static final int ITEMS = 1_000_000;

  private static final int DIMENSION = 25;
  private static final int LABELS = 10;
  private static final Key FEED = new Key(NAME, "top");

  /** A shard's new offers can follow its last after 10 s, and wait 5 s more to be sent. */
  private static final Duration AT_REST_AFTER = Duration.ofSeconds(20);

  private static final Duration LONGEST_UNREST = Duration.ofMinutes(3);

  private final CheckedTraffic checked;
  private final Stack stack;
  private final Random random;
  private final Item clock;
  private Set<String> members = Set.of();

  LargeCatalog(CheckedTraffic checked, Random random) {
    this.checked = checked;
    this.stack = checked.stack;
    this.random = random;
    clock = item();
  }

  /** Whether this is one of the million, and not the clock or another catalogue's item. */
  static boolean isBulkItem(Key key) {
    return key.catalog().equals(NAME) && !key.name().equals(Traffic.CLOCK);
  }

  /** Returns once its set has come to rest. */
  void load() {
    checked.sender.shards(NAME, stack.partitions());
    // Or the first items would be written on the owner, and again where they belong.
    checked.sender.flush();
    stack.await("the large catalogue is split", () -> HttpCheck.hasSettings(stack, NAME));
    for (int number = 0; number < ITEMS; number++) {
      checked.sender.bulkItem(new Key(NAME, Integer.toString(number)), item());
    }
    // A feed that came first would be selected again and again during the load.
    stack.await(
        "the large catalogue is stored",
        () -> checked.observer.read(committed -> committed.bulkWrites.size() >= ITEMS));
    Feed feed = Records.withDefaults(Feed.class);
    feed.setSize(20);
    feed.setLimits(Map.of("*", 3));
    feed.setPin(List.of(Traffic.CLOCK));
    checked.sender.feed(FEED, feed);
    awaitRest();
  }

  /** The instance stays down, and the other one takes over from its standby stores. */
  Duration killOwner() {
    stack.killInTransaction(stack.owner(NAME));
    return timeRecovery();
  }

  /** Kills every instance that holds a copy, so that a new one must read the changelog. */
  Duration killEveryCopy() throws IOException {
    for (String name : List.copyOf(stack.instances())) {
      stack.release(name).kill();
    }
    stack.deleteData(Stack.INSTANCE_NAMES.get(0));
    stack.addInstance();
    return timeRecovery();
  }

  /** The first sets are made from offers that were chosen before the last items had arrived. */
  private void awaitRest() {
    Instant start = Instant.now();
    Instant changedAt = start;
    do {
      Set<String> next = awaitNewSet();
      if (!next.equals(members)) {
        members = next;
        changedAt = Instant.now();
      }
      if (changedAt.isAfter(start.plus(LONGEST_UNREST))) {
        throw new IllegalStateException("the large catalogue's set does not come to rest");
      }
    } while (Instant.now().isBefore(changedAt.plus(AT_REST_AFTER)));
  }

  private Duration timeRecovery() {
    Instant start = Instant.now();
    Set<String> again = awaitNewSet();
    if (!again.equals(members)) {
      throw new IllegalStateException(
          "the large catalogue's set was " + members + ", now " + again);
    }
    return checked.timeRecoveryFrom(start);
  }

  /** Retitles the clock, and returns the ids of the set that shows it. */
  private Set<String> awaitNewSet() {
    String title = "large at " + System.currentTimeMillis();
    checked.sender.item(
        new Key(NAME, Traffic.CLOCK), Item.newBuilder(clock).setTitle(title).build());
    stack.await(
        "the large catalogue publishes",
        () -> lastSet().stream().anyMatch(item -> item.getTitle().equals(title)));
    return lastSet().stream().map(SelectedItem::getId).collect(Collectors.toSet());
  }

  private List<SelectedItem> lastSet() {
    return checked.observer.read(
        committed -> {
          List<Selection> sets = committed.selectionsOf(FEED);
          // One with a warning was made before all shards had answered.
          return sets.isEmpty() || !sets.get(sets.size() - 1).getWarnings().isEmpty()
              ? List.of()
              : sets.get(sets.size() - 1).getItems();
        });
  }

  /** Its title names its label, so that the ledger need not hold a million titles. */
  private Item item() {
    float[] features = new float[DIMENSION];
    for (int i = 0; i < features.length; i++) {
      features[i] = random.nextFloat() - 0.4f;
    }
    String label = "label" + random.nextInt(LABELS);
    Item item = Records.withDefaults(Item.class);
    item.setTitle("one of " + label);
    item.setLabels(List.of(label));
    item.setFeatures(Features.of(features));
    return item;
  }
}
