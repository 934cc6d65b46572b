package io.medley.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.faults.Checker.Promise;
import io.medley.faults.Checker.Violation;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CheckerTest {
  private static final String HOME = "films/home";
  private static final Key UP = Key.parse("films/up");

  private final Ledger ledger = new Ledger();
  private final CommittedRecords committed = new CommittedRecords();

  @BeforeEach
  void aCleanHistory() {
    Feed feed = Records.withDefaults(Feed.class);
    feed.setSize(2);
    feed.setLimits(Map.of("*", 1));
    ledger.feed(Key.parse(HOME), feed);
    update(UP, "Up 1", "a");
    update(UP, "Up 2", "a");
    update(Key.parse("films/ran"), "Ran", "a");
    update(Key.parse("films/roma"), "Roma", "b");
    update(Key.parse("films/jaws"), "Jaws", "c");
    publish(1, "Up 1");
    publish(2, "Up 2", "Roma");
    assertThat(broken()).isEmpty();
  }

  @Test
  void aLostUpdateShowsEvenWhenALaterOneReplacesIt() {
    committed.stored.get(UP).remove("Up 1");

    assertThat(broken()).containsExactly(Promise.EACH_UPDATE_ONCE);
  }

  @Test
  void anUpdateThatIsAppliedTwiceShows() {
    committed.store(UP, 0, "Up 2");

    assertThat(broken()).containsExactly(Promise.EACH_UPDATE_ONCE);
  }

  @Test
  void aMovedItemMustEndOnExactlyOneShardAndNeverGoBack() {
    ledger.resharded.add("films");
    committed.store(UP, 0, Ledger.DELETED);
    assertThat(broken()).containsExactly(Promise.EACH_UPDATE_ONCE);

    committed.store(UP, 1, "Up 2");
    assertThat(broken()).isEmpty();

    committed.store(UP, 1, "Up 1");
    committed.store(UP, 1, "Up 2");
    assertThat(broken()).containsExactly(Promise.EACH_UPDATE_ONCE);
  }

  @Test
  void aLostOrARepeatedItemOfTheLargeCatalogueShows() {
    ledger.bulkItems.add(7);
    assertThat(broken()).containsExactly(Promise.EACH_UPDATE_ONCE);

    committed.bulkWrites.add(7);
    assertThat(broken()).isEmpty();

    committed.bulkWrites.add(7);
    assertThat(broken()).containsExactly(Promise.EACH_UPDATE_ONCE);
  }

  @Test
  void aLostAndARepeatedRatingShow() {
    ledger.ratings.addAll(List.of(1L, 2L, 3L));
    committed.ratings.putAll(Map.of(1L, 1, 3L, 2));

    assertThat(broken()).containsExactly(Promise.EACH_UPDATE_ONCE, Promise.EACH_UPDATE_ONCE);
  }

  @Test
  void anErasedRatingThatIsStoredShows() {
    ledger.erased.add(1L);
    committed.heldRatings.putAll(Map.of("old", 1L, "new", 2L));

    assertThat(broken()).containsExactly(Promise.ERASURES);
  }

  @Test
  void aRepeatedAndASkippedVersionShow() {
    publish(2, "Up 2", "Roma");
    publish(4, "Up 2", "Roma");

    assertThat(broken()).containsExactly(Promise.VERSIONS, Promise.VERSIONS);
  }

  @Test
  void setsOverALimitOrTheSizeShowThoughALaterOneIsRight() {
    publish(3, "Up 2", "Ran");
    publish(4, "Up 2", "Roma", "Jaws");
    publish(5, "Up 2", "Roma");

    assertThat(broken()).containsExactly(Promise.LIMITS, Promise.LIMITS);
  }

  @Test
  void aStaleFinalSetShows() {
    publish(3, "Up 1", "Roma");

    assertThat(broken()).containsExactly(Promise.FINAL_SETS);
  }

  @Test
  void aGoodRecordAmongTheDeadLettersShows() {
    committed.deadLetters.add(UP.toString());

    assertThat(broken()).containsExactly(Promise.DEAD_LETTERS);
  }

  private List<Promise> broken() {
    return Checker.check(ledger, committed, Map.of(HOME, List.of("Up 2", "Roma"))).stream()
        .map(Violation::promise)
        .toList();
  }

  private void update(Key key, String title, String label) {
    Item item = Records.withDefaults(Item.class);
    item.setTitle(title);
    item.setLabels(List.of(label));
    ledger.item(key, item);
    committed.store(key, 0, title);
  }

  private void publish(long version, String... titles) {
    Selection set = Records.withDefaults(Selection.class);
    set.setCatalog("films");
    set.setFeed("home");
    set.setVersion(version);
    set.setItems(Stream.of(titles).map(CheckerTest::member).toList());
    committed.publish(HOME, set);
  }

  private static SelectedItem member(String title) {
    SelectedItem item = Records.withDefaults(SelectedItem.class);
    item.setId(title.split(" ")[0]);
    item.setTitle(title);
    return item;
  }
}
