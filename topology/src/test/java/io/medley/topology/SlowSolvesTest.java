package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Selection;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What happens to a selection while it runs. */
class SlowSolvesTest {
  private final CountDownLatch release = new CountDownLatch(1);

  @AutoClose private Service service;

  @BeforeEach
  void start(@TempDir Path folder) {
    service = new Service(folder, Map.of());
    service.films();
  }

  @Test
  void aResultWithADeletedItemIsDropped() {
    hold("films/top", "{'size':2}");
    service.item("films/a", null);
    release.countDown();

    assertThat(service.settle()).containsExactly("1 feed [b, c]");
  }

  @Test
  void aResultWithARelabelledItemIsDropped() {
    hold("films/top", "{'size':2,'limits':{'Drama':1}}");
    service.film("c", 30, "'labels':['Drama']");
    release.countDown();

    assertThat(service.settle()).containsExactly("1 feed [a, d]");
  }

  @Test
  void aResultThatIsNowOverBudgetIsDropped() {
    hold("films/top", "{'size':2,'budget':1}");
    service.film("a", 50, "'labels':['Drama'],'cost':5");
    release.countDown();

    assertThat(service.settle()).containsExactly("1 feed [b, c]");
  }

  @Test
  void aResultWhoseMembersAreNowTooSimilarIsDropped() {
    hold("films/top", "{'size':2,'diversity':0,'maxSimilarity':0.9}");
    service.item("films/b", "{'score':40,'labels':['Drama'],'features':[1,0,0,0,0,0,0,0]}");
    release.countDown();

    assertThat(service.settle()).containsExactly("1 feed [a, c]");
  }

  @Test
  void otherChangesDoNotHoldAResultBack() {
    hold("films/top", "{'size':2}");
    service.film("f", 99, "'cost':0");
    service.item("films/e", null);
    release.countDown();

    assertThat(service.settle()).containsExactly("1 feed [a, b]");
    assertThat(service.after(Duration.ofSeconds(1))).containsExactly("2 interval [f, a]");
  }

  @Test
  void changingTheFeedOrLosingAMemberCancelsTheRun() {
    hold("films/top", "{'size':3}");
    service.feed("films/top", "{'size':2}");
    assertThat(service.settle()).containsExactly("1 feed [a, b]");

    hold("films/top", "{'size':1}");
    service.item("films/a", null);
    assertThat(service.settle()).containsExactly("2 item-deleted [b]");
    assertThat(service.rig.interrupted).hasValue(2);
  }

  @Test
  void aSelectionThatQueuesSeesTheChangesMadeMeanwhile() {
    hold("books/slow", "{}");
    service.feed("films/top", "{'size':1}");
    service.tick();
    service.film("f", 99, "'cost':0");
    service.pass(Duration.ofMillis(100));
    release.countDown();

    assertThat(service.settle()).containsExactlyInAnyOrder("1 feed []", "1 feed [f]");
  }

  @Test
  void aFeedThatNeverEndsStallsNoOther() {
    hold("films/endless", "{}");
    service.rig.poolNanos.set(Duration.ofSeconds(2).toNanos());
    service.feed("films/top", "{'size':2}");

    List<Selection> seen = new ArrayList<>();
    Rig.await(
        () -> {
          service.tick();
          return seen.addAll(service.published());
        });

    assertThat(Rig.describe(seen)).containsExactly("1 feed [a, b]");
  }

  @Test
  void moreSlowFeedsThanThreadsStallNoOtherAndAllAreServedInTheEnd() {
    service.rig.hook =
        options -> {
          if (options.size() == 1) {
            service.rig.poolNanos.addAndGet(Duration.ofSeconds(2).toNanos());
            release.await();
          }
        };
    for (int i = 0; i < 25; i++) {
      service.feed("films/slow" + i, "{'size':1}");
    }
    service.feed("films/top", "{'size':2}");

    List<Selection> seen = new ArrayList<>();
    Rig.await(
        () -> {
          service.tick();
          return seen.addAll(service.published());
        });
    assertThat(Rig.describe(seen)).containsExactly("1 feed [a, b]");

    service.rig.hook = options -> {};
    release.countDown();
    assertThat(service.settle()).hasSize(25).containsOnly("1 feed [a]");
    assertThat(service.deadLetters()).isEmpty();
  }

  @Test
  void aFeedThatRunsTooLongIsStoppedAndReported() {
    hold("films/endless", "{}");
    service.rig.poolNanos.set(Duration.ofMinutes(11).toNanos());

    List<String> reasons = new ArrayList<>();
    Rig.await(
        () -> {
          service.tick();
          return reasons.addAll(service.reasons());
        });

    assertThat(reasons).singleElement().asString().contains("solver.timeout, 10m");
    Rig.await(() -> service.rig.interrupted.get() == 1);
  }

  @Test
  void aFailingFeedIsReportedOnceShedsDeletedItemsAndRecovers() {
    service.feed("films/top", "{'size':2}");
    service.settle();
    service.rig.hook =
        options -> {
          throw new OutOfMemoryError("planted");
        };

    service.item("films/a", null);
    assertThat(service.settle()).containsExactly("2 item-deleted [b]");
    assertThat(service.after(Duration.ofSeconds(1))).isEmpty();
    assertThat(service.after(Duration.ofSeconds(1))).isEmpty();
    assertThat(service.rig.solves).hasValue(3);
    assertThat(service.deadLetters())
        .singleElement()
        .satisfies(letter -> assertThat(letter.value()).isEqualTo(Rig.json("{'size':2}")));

    service.rig.hook = options -> {};
    assertThat(service.after(Duration.ofSeconds(1))).containsExactly("3 interval [b, c]");
  }

  @Test
  void stoppingTheServiceIsNoFailureOfAFeed() {
    hold("films/top", "{}");
    Rig.await(service.rig.codecs::canWrite);

    service.medley.close();

    assertThat(service.settle()).isEmpty();
    assertThat(service.deadLetters()).isEmpty();
  }

  @Test
  void periodicSelectionsAreSpacedOutWhileTheInputIsReadLate() {
    selectInHalfASecond();

    List<String> early = new ArrayList<>();
    for (int step = 0; step < 3; step++) {
      sendLate("films/f", "{'score':99,'features':[0,0,0,0,0,1,0,0]}");
      early.addAll(service.after(Duration.ofMillis(600)));
    }
    sendLate("films/e", null);

    assertThat(early).isEmpty();
    assertThat(service.after(Duration.ofMillis(600))).containsExactly("2 interval [f, a]");
  }

  @Test
  void theIntervalHoldsAgainOnceTheInputIsCaughtUpWith() {
    selectInHalfASecond();

    sendLate("films/f", "{'score':99,'features':[0,0,0,0,0,1,0,0]}");

    assertThat(service.after(Duration.ofMillis(1100))).containsExactly("2 interval [f, a]");
  }

  @Test
  void aLostMemberIsReplacedAtOnceHoweverLateTheInput() {
    selectInHalfASecond();

    sendLate("films/a", null);

    assertThat(service.settle()).containsExactly("2 item-deleted [b, c]");
  }

  private void selectInHalfASecond() {
    hold("films/top", "{'size':2}");
    service.rig.poolNanos.set(Duration.ofMillis(500).toNanos());
    release.countDown();
    assertThat(service.settle()).containsExactly("1 feed [a, b]");
  }

  private void sendLate(String key, String item) {
    Instant sentAt = Service.START.minusSeconds(60);
    service.send("medley.items", new TestRecord<>(key.getBytes(UTF_8), Rig.json(item), sentAt));
  }

  /** Sets a feed, and holds its first selection, and no other, until the release. */
  private void hold(String key, String feed) {
    int before = service.rig.solves.get();
    service.rig.hook = options -> release.await();
    service.feed(key, feed);
    service.tick();
    Rig.await(() -> service.rig.solves.get() > before);
    service.rig.hook = options -> {};
  }
}
