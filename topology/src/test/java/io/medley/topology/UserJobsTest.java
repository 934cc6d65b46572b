package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.personal.Reaction;
import io.medley.topology.learning.FeedbackUpdate;
import io.medley.topology.learning.FeedbackUpdate.Kind;
import io.medley.topology.learning.Histories;
import io.medley.topology.plan.ErasurePage;
import io.medley.topology.plan.MessageFormat;
import io.medley.topology.plan.ToSources;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Merges, idle users and the erasures of an export, while tasks are restarted at any step. */
class UserJobsTest {
  private static final long LONG_AGO = 1_700_000_000_000L;
  private static final int ITEMS = 30;

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aMergeGivesWhatTheMemberWouldHaveHadAlone(int seed) {
    try (Partitions merged = new Partitions(seed, Map.of());
        Partitions alone = new Partitions(seed, Map.of())) {
      Random random = new Random(seed);
      List.of(merged, alone).forEach(UserJobsTest::stock);
      for (int step = 0; step < 200; step++) {
        // One item is clicked so often that the oldest clicks are folded.
        Reaction reaction =
            step % 3 == 0
                ? new Reaction(
                    "i0", Reaction.Kind.VIEW, 1, LONG_AGO + step, "click", step + 1, false)
                : new Reaction(
                    "i" + (1 + random.nextInt(12)), Reaction.Kind.VIEW, 0, LONG_AGO + step);
        react(merged, step >= 180 || random.nextBoolean() ? "visitor" : "ann", reaction);
        react(alone, "ann", reaction);
        if (step == 180) {
          merge(merged, "visitor", "ann");
        } else if (step % 7 == 0) {
          merged.restartOne();
        }
        merged.turn();
      }
      List.of(merged, alone).forEach(Partitions::settle);

      assertThat(merged.history("ann").items()).isEqualTo(alone.history("ann").items());
      assertThat(merged.ids("me/ann")).isEqualTo(alone.ids("me/ann"));
      assertThat(merged.viewsTopic.get("films/NEIGHBOURS/i0"))
          .isNotNull()
          .isEqualTo(alone.viewsTopic.get("films/NEIGHBOURS/i0"));
      assertThat(merged.history("visitor").items()).isEmpty();
      assertThat(merged.last("me/visitor")).isNull();
    }
  }

  @Test
  void erasingAMemberErasesTheirVisitorsEvenIfItOvertakesAMerge() {
    try (Partitions service = new Partitions(1, Map.of())) {
      Reaction click = new Reaction("i1", Reaction.Kind.VIEW, 1, LONG_AGO, "click", 7, false);
      react(service, "phone", click);
      merge(service, "phone", "tablet");
      merge(service, "tablet", "ann");
      service.settle();
      long beforeErasure = service.now() - 1;
      erase(service, "ann");
      service.settle();
      view(service, "laptop", LONG_AGO);
      service.send("laptop", new FeedbackUpdate(Kind.MERGE, beforeErasure, "ann".getBytes(UTF_8)));
      service.settle();

      List.of("phone", "tablet", "laptop", "ann")
          .forEach(user -> view(service, user, LONG_AGO + 1));
      // An event that has an id in place of a time is sent again.
      service.send(
          "phone",
          new FeedbackUpdate(
              Kind.REACTION, service.now(), 7, Histories.toBytes(click.at(service.now()))));
      service.settle();

      assertThat(service.entries())
          .noneMatch(entry -> entry.matches("(?s).*(phone|tablet|laptop|/ann|history/).*"));
    }
  }

  @Test
  void sourcesHearOfEachErasureOfAnErasedEventThatComesAgainAndOfADrop() {
    try (Partitions service = new Partitions(1, Map.of())) {
      merge(service, "phone", "ann");
      service.settle();
      long time = service.now();
      erase(service, "ann");
      service.settle();
      view(service, "ann", LONG_AGO);
      service.settle();
      ToSources ofAnn = new ToSources(Partitions.CATALOG, "ann", time);
      assertThat(service.toSources)
          .containsExactly(ofAnn, new ToSources(Partitions.CATALOG, "phone", time), ofAnn);
      service.drop();
      service.settle();
      assertThat(service.toSources).hasSize(4).last().matches(notice -> notice.user() == null);
    }
  }

  @Test
  void erasingAVisitorEndsTheLinkAndKeepsTheMember() {
    try (Partitions service = new Partitions(1, Map.of())) {
      view(service, "phone", LONG_AGO);
      merge(service, "phone", "ann");
      erase(service, "phone");
      service.settle();

      assertThat(service.history("ann").items()).hasSize(1);
      assertThat(service.entries()).noneMatch(entry -> entry.contains("phone"));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {2, 3})
  void mergesInARingComeToRestAndLoseNothing(int size) {
    try (Partitions service = new Partitions(size, Map.of())) {
      for (int user = 0; user < size; user++) {
        service.like("u" + user, "i" + user);
        merge(service, "u" + user, "u" + (user + 1) % size);
      }
      service.settle();

      assertThat(
              IntStream.range(0, size)
                  .map(user -> service.history("u" + user).items().size())
                  .sum())
          .isEqualTo(size);
    }
  }

  @Test
  void anIdleUserIsErasedButNotOneWhoRepeatsAViewOrWhoseNewerEventsAreStillComing() {
    try (Partitions service = new Partitions(1, Map.of())) {
      stock(service);
      long start = service.now();
      List.of("idle", "regular").forEach(user -> view(service, user, start));
      service.settings("{'forgetAfter':'30d'}");
      service.settle();
      service.pass(Duration.ofDays(20));
      view(service, "regular", service.now());
      react(service, "loaded", new Reaction("i2", Reaction.Kind.LIKE, 0, LONG_AGO));
      service.settle();
      view(service, "loaded", service.now());
      service.settle();
      assertThat(service.history("idle").items()).hasSize(1);

      service.pass(Duration.ofDays(11));
      service.users.forEach(Partitions.Task::restart);
      service.settle();
      service.pass(Duration.ofMinutes(1));
      service.settle();
      view(service, "idle", start);
      service.settle();

      assertThat(service.history("idle").items()).isEmpty();
      assertThat(service.last("me/idle")).isNull();
      assertThat(service.history("regular").items()).hasSize(1);
      assertThat(service.history("loaded").items()).hasSize(2);
    }
  }

  @Test
  void erasuresHoldOnAnotherNumberOfPartitionsAndUnderAnotherName() {
    try (Partitions service = new Partitions(1, Map.of())) {
      for (int partition = 0; partition < 3; partition++) {
        ErasurePage.Origin origin =
            new ErasurePage.Origin("a" + partition, "staging", 3, partition);
        List<ErasurePage.Erasure> erased =
            IntStream.range(0, 10)
                .mapToObj(user -> "u" + user)
                .filter(origin::kept)
                .map(user -> new ErasurePage.Erasure(origin.hash(user), LONG_AGO + 1, List.of()))
                .toList();
        service.send(
            "*",
            new FeedbackUpdate(
                Kind.ERASURES, 0, MessageFormat.write(new ErasurePage(origin, erased))));
      }
      service.settle();
      service.users.forEach(Partitions.Task::restart);
      IntStream.range(0, 12).forEach(user -> view(service, "u" + user, LONG_AGO));
      view(service, "u0", LONG_AGO + 2);
      service.settle();

      assertThat(IntStream.range(0, 12).filter(user -> !service.history("u" + user).isEmpty()))
          .containsExactly(0, 10, 11);
    }
  }

  private static void stock(Partitions service) {
    IntStream.range(0, ITEMS)
        .forEach(id -> service.item("i" + id, "{'features':[%s,10]}".formatted(id)));
    service.feed("me", "{'personal':true,'size':5}");
    service.settle();
  }

  private static void view(Partitions service, String user, long time) {
    react(service, user, new Reaction("i1", Reaction.Kind.VIEW, 0, time));
  }

  private static void react(Partitions service, String user, Reaction reaction) {
    service.send(
        user, new FeedbackUpdate(Kind.REACTION, reaction.time(), Histories.toBytes(reaction)));
  }

  private static void merge(Partitions service, String visitor, String member) {
    service.send(visitor, new FeedbackUpdate(Kind.MERGE, service.now(), member.getBytes(UTF_8)));
  }

  private static void erase(Partitions service, String user) {
    service.send(user, new FeedbackUpdate(Kind.ERASURE, service.now(), new byte[0]));
  }
}
