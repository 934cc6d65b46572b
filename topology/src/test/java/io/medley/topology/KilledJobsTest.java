package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Key;
import io.medley.solvers.outcome.Exposure;
import io.medley.solvers.outcome.Outcomes;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.shown.ShownList;
import io.medley.topology.learning.FeedbackUpdate;
import io.medley.topology.learning.FeedbackUpdate.Kind;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The service's own jobs, killed half way. A kill loses all that is not in the stores. */
class KilledJobsTest {
  private static final int CLICKS = 16;

  @Test
  void aMergeThatIsKilledAfterEachStepEndsAsIfTheMemberHadDoneItAll() {
    try (Partitions merged = new Partitions(1, Map.of());
        Partitions alone = new Partitions(1, Map.of())) {
      long start = merged.now() - CLICKS;
      browse(merged, start, click -> click % 2 == 0 ? "visitor" : "ann");
      browse(alone, start, click -> "ann");
      Key feed = new Key(Partitions.CATALOG, "me");
      Outcomes outcomes = merged.catalogs.outcomes(feed);
      Set<Integer> sizesAtAKill = new HashSet<>();

      merged.users.forEach(task -> task.mostRecordsATurn = 2);
      merged.send("visitor", new FeedbackUpdate(Kind.MERGE, merged.now(), "ann".getBytes(UTF_8)));
      for (int step = 0; step < 40; step++) {
        merged.turn();
        kill(merged);
        sizesAtAKill.add(merged.history("ann").items().size());
      }
      merged.settle();

      assertThat(sizesAtAKill).anyMatch(size -> size > CLICKS / 2 && size < CLICKS);
      assertThat(merged.history("ann").items()).isEqualTo(alone.history("ann").items());
      Key ann = new Key(Partitions.CATALOG, "ann");
      assertThat(merged.catalogs.history(ann).exposure())
          .isNotEqualTo(Exposure.NONE)
          .isEqualTo(alone.catalogs.history(ann).exposure());
      assertThat(merged.ids("me/ann")).isEqualTo(alone.ids("me/ann"));
      assertThat(merged.last("me/visitor")).isNull();
      assertThat(merged.catalogs.outcomes(feed)).isEqualTo(outcomes);
    }
  }

  @Test
  void idleUsersAreAllForgottenAfterAKillInTheMiddleOfAPass() {
    try (Partitions service = new Partitions(1, Map.of())) {
      int idle = 1_200;
      IntStream.range(0, idle).forEach(user -> service.like("idle" + user, "i1"));
      service.react("regular", new Reaction("i1", Reaction.Kind.LIKE, 0, service.now()));
      service.settle();
      service.settings("{'forgetAfter':'30d'}");
      while (names(service).size() > idle) {
        service.pass(Duration.ofSeconds(1));
        service.turn();
      }
      assertThat(names(service)).hasSizeGreaterThan(100);

      kill(service);
      service.settle();
      service.pass(Duration.ofMinutes(1));
      service.settle();

      assertThat(names(service)).containsExactly("regular");
      assertThat(service.entries()).filteredOn(entry -> entry.startsWith("history/")).hasSize(1);
    }
  }

  /** Each list has two items, and its first is clicked. */
  private static void browse(Partitions service, long start, IntFunction<String> userOfClick) {
    IntStream.range(0, 3 * CLICKS)
        .forEach(id -> service.item("i" + id, "{'features':[%s,10]}".formatted(id)));
    service.feed("me", "{'personal':true,'size':5}");
    service.settle();
    for (int click = 0; click < CLICKS; click++) {
      String user = userOfClick.apply(click);
      long time = start + click;
      service.show(
          user,
          new ShownList(List.of("i" + click, "i" + (CLICKS + click)), time, time, null, "me"));
      service.react(user, Reaction.event("i" + click, "click", 1, time));
    }
    service.settle();
  }

  private static List<String> names(Partitions service) {
    return service.users.stream()
        .flatMap(task -> task.store("users").in("user").in(Partitions.CATALOG).keys().stream())
        .toList();
  }

  static void kill(Partitions service) {
    Stream.concat(service.shards.stream(), service.users.stream())
        .forEach(Partitions.Task::restart);
  }
}
