package io.medley.topology;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.solvers.personal.shown.ShownList;
import io.medley.topology.learning.FeedbackUpdate;
import io.medley.topology.plan.Placement;
import java.lang.ref.WeakReference;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a drop leaves in the stores, though the service is killed after each of its first steps. */
class DropTest {
  private static final int ITEMS = 40;
  private static final int USERS = 12;

  @ParameterizedTest
  @CsvSource({"1,1,true,12", "2,3,true,12", "3,1,false,12", "4,3,false,12", "5,3,false,0"})
  void onlyNumbersAreLeftAndVersionsCarryOn(
      int seed, int shards, boolean keysAreDeletedFirst, int kills) {
    try (Partitions service = new Partitions(seed, Map.of())) {
      fill(service, shards);
      service.like("person1", null);
      service.send(
          "person2",
          new FeedbackUpdate(FeedbackUpdate.Kind.MERGE, service.now(), "person3".getBytes(UTF_8)));
      service.item("thing0", null);
      service.deliver(service.sentPatch("thing1", "{'title':'Patched'}"));
      service.deliver(service.sentPatch("thing that never came", "{'title':'Patched'}"));
      for (String user : List.of("person4", "person who was only shown things")) {
        service.show(
            user, new ShownList(List.of("thing2", "thing3"), service.now(), 0, null, "me"));
      }
      service.settle();
      long shared = service.last("me").getVersion();
      long personal = service.last("me/person5").getVersion();

      if (keysAreDeletedFirst) {
        service.feed("me", null);
        IntStream.range(0, ITEMS).forEach(id -> service.item("thing" + id, null));
        service.turns(30);
      }
      service.drop();
      for (int step = 0; step < kills; step++) {
        service.turn();
        KilledJobsTest.kill(service);
      }
      service.settle();

      assertThat(service.published.values()).allMatch(sets -> sets.get(sets.size() - 1) == null);
      List<String> entries =
          service.entries().stream().map(entry -> entry.replaceAll("\\p{Cntrl}", ".")).toList();
      assertThat(entries).noneMatch(entry -> entry.matches("(?s).*(thing|person).*"));
      assertThat(entries)
          .filteredOn(entry -> entry.contains("films"))
          .allMatch(
              entry ->
                  entry.matches(
                      "(?s)(films/(me=|MARK/|MODEL/=|changes/)|(split/)?(plan|decided|dropped|model|rates)/films).*"));
      if (shards == 1) {
        assertThat(entries).noneMatch(entry -> entry.matches("(?s)(model|rates)/films.*"));
      }
      assertThat(service.viewsTopic.keySet()).allMatch(key -> key.startsWith("films/MARK/"));
      assertThat(service.catalogs.holdsAnything("films")).isFalse();

      fill(service, shards);
      assertThat(service.last("me").getVersion()).isGreaterThan(shared);
      assertThat(service.last("me/person5").getVersion()).isGreaterThan(personal);
      assertThat(service.ids("me/person1")).hasSize(5);
    }
  }

  @Test
  void theViewsCacheLetsGoOfItsItems() {
    try (Partitions service = new Partitions(1, Map.of())) {
      fill(service, 1);
      WeakReference<Item> cached =
          new WeakReference<>(service.catalogs.view("films").stored().item("thing1"));
      assertThat(cached.get()).isNotNull();

      service.feed("me", null);
      service.settle();

      Rig.await(
          () -> {
            System.gc();
            return cached.get() == null;
          });
    }
  }

  @Test
  void aUserWhoReturnsHalfWayThroughKeepsOnlyWhatIsNew() {
    try (Partitions service = new Partitions(1, Map.of())) {
      int home = Placement.partitionOfUser(new Key("films", "u999"), Partitions.COUNT);
      IntStream.range(0, 20_000)
          .mapToObj(user -> new Key("films", "u" + user))
          .filter(user -> Placement.partitionOfUser(user, Partitions.COUNT) == home)
          .forEach(user -> service.like(user.name(), "old"));
      service.settle();
      service.drop();
      while (service.users.get(home).store("users").in("drops").keys().isEmpty()) {
        service.turn();
      }

      assertThat(service.history("u999").items()).hasSize(1);
      assertThat(service.catalogs.history(new Key("films", "u999")).items()).isEmpty();
      service.like("u999", "new");
      service.users.forEach(Partitions.Task::restart);
      service.settle();

      assertThat(service.history("u999").items())
          .extracting(ItemHistory::item)
          .containsExactly("new");
      assertThat(
              service.users.stream()
                  .flatMap(task -> task.store("users").in("history").keys().stream()))
          .hasSize(1);
    }
  }

  private static void fill(Partitions service, int shards) {
    service.settings("{'shards':%s}".formatted(shards));
    IntStream.range(0, ITEMS)
        .forEach(id -> service.item("thing" + id, "{'labels':['l%s']}".formatted(id % 4)));
    service.feed("me", "{'personal':true,'size':5}");
    Random random = new Random(7);
    IntStream.range(0, 100)
        .forEach(step -> service.like("person" + step % USERS, "thing" + random.nextInt(ITEMS)));
    service.settle();
  }
}
