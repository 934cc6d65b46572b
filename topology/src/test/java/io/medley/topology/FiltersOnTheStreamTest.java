package io.medley.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Feed;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.Options;
import io.medley.solvers.personal.Request;
import io.medley.topology.schedule.Alarm;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** No interval ever passes here, so a set changes only because it has to. */
class FiltersOnTheStreamTest {
  private static final List<String> LABELS = List.of("kids", "horror", "new", "uk");
  private static final int ITEMS = 90;
  private static final int USERS = 4;

  private final Map<String, List<String>> labelsOf = new HashMap<>();
  private final Map<String, Offer> offers = new HashMap<>();
  @AutoClose private Partitions service;

  private record Offer(int price, boolean available, String group) {}

  /** One rule of each kind, on four different labels; a pin is spared only the first. */
  private record Rules(
      String only,
      String without,
      String require,
      String floor,
      String pin,
      String exclude,
      int most) {
    static Rules random(Random random) {
      List<String> labels = new ArrayList<>(LABELS);
      Collections.shuffle(labels, random);
      int pin = random.nextInt(ITEMS - 1);
      return new Rules(
          labels.get(0),
          labels.get(1),
          labels.get(2),
          labels.get(random.nextInt(4)),
          "i" + pin,
          "i" + (pin + 1),
          7 + random.nextInt(3));
    }

    String json() {
      return ("{'size':4,'personal':true,'interval':'1d','only':['%s'],'without':['%s'],'require':['%s'],"
              + "'atLeast':{'%s':1},'pin':['%s'],'exclude':['%s'],"
              + "'where':'item.price < context.most','context':{'most':%s}}")
          .formatted(
              only, without.toUpperCase(Locale.ROOT), " " + require, floor, pin, exclude, most);
    }

    Options options() {
      return Conversions.options(RecordJson.read(Rig.json(json()), Feed.class));
    }

    boolean allow(String id, List<String> labels, Offer offer) {
      return offer.price() < most
          && !id.equals(exclude)
          && (id.equals(pin) || labels.contains(only))
          && labels.contains(require)
          && !labels.contains(without);
    }
  }

  @ParameterizedTest
  @CsvSource({"1, 1, 20000", "2, 1, 20000", "3, 3, 20000", "4, 4, 20000", "5, 3, 12", "6, 2, 12"})
  void noSetOrAnswerKeepsAnItemThatAChangeRulesOut(int seed, int shards, String audience) {
    service =
        new Partitions(
            seed,
            Map.of(
                "personal.refresh", "1d", "learning.interval", "1d", "audience.limit", audience));
    Random random = new Random(seed);
    IntStream.range(0, ITEMS).forEach(i -> relabel("i" + i, random));
    service.settings("{'shards':%s}".formatted(shards));
    service.settle();
    for (int like = 0; like < 8 * USERS; like++) {
      service.like("u" + like % USERS, "i" + random.nextInt(ITEMS));
    }
    Rules rules = Rules.random(random);
    service.feed("home", rules.json());
    service.settle();

    int checked = 0;
    for (int round = 0; round < 6; round++) {
      shownIn(storedSets())
          .distinct()
          .filter(id -> random.nextInt(3) == 0)
          .toList()
          .forEach(id -> relabel(id, random));
      IntStream.range(0, 5).forEach(unused -> relabel("i" + random.nextInt(ITEMS), random));
      service.turns(random.nextInt(4));
      if (round == 3) {
        service.restartOne();
      }
      service.settle();

      assertThat(shownIn(storedSets()))
          .allMatch(id -> rules.allow(id, labelsOf.get(id), offers.get(id)));
      storedSets().forEach(this::checkMembers);
      Rules own = Rules.random(random);
      Options narrowed = own.options().narrowing(rules.options(), false);
      Request request =
          Request.EMPTY.like(round % 2 == 0 ? List.of() : List.of("i" + random.nextInt(ITEMS)));
      Selection answer = service.requests().answer("home", narrowed, request).selection();
      checkMembers(answer);
      assertThat(shownIn(List.of(answer)))
          .allMatch(
              id ->
                  Stream.of(rules, own)
                      .allMatch(one -> one.allow(id, labelsOf.get(id), offers.get(id))));
      checked += (int) shownIn(storedSets()).count();
    }
    assertThat(checked).isGreaterThan(30);
    assertThat(service.deadLetters).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aMemberThatGainsAForbiddenLabelOrBreaksTheBudgetLeavesAtOnce(int shards) {
    service = new Partitions(1, Map.of());
    service.item("a", "{'score':3,'cost':1,'features':[1,0,0]}");
    service.item("b", "{'score':2,'cost':1,'features':[0,1,0]}");
    service.item("c", "{'score':1,'cost':1,'features':[0,0,1]}");
    service.settings("{'shards':%s}".formatted(shards));
    service.settle();
    service.feed("kids", "{'size':1,'budget':5,'without':['horror'],'interval':'1d'}");
    service.settle();

    service.item("a", "{'score':3,'cost':1,'features':[1,0,0],'labels':['Horror']}");
    service.settle();
    assertThat(service.ids("kids")).containsExactly("b");
    assertThat(service.last("kids").getTrigger()).isEqualTo("item-changed");

    service.item("b", "{'score':2,'cost':9,'features':[0,1,0]}");
    service.settle();
    assertThat(service.ids("kids")).containsExactly("c");
  }

  @ParameterizedTest
  @CsvSource({"1, 20000", "3, 20000", "3, 6"})
  void itemsLeaveAndComeWhenOnlyTheTimeHasMoved(int shards, String audience) {
    service = new Partitions(1, Map.of("audience.limit", audience));
    Instant soon = Service.START.plusSeconds(90);
    for (int i = 0; i < 900; i++) {
      service.item(
          "i" + i,
          "{'score':%s,'features':[1,%1$s],'attributes':{'from':'%s','until':'%s'}}"
              .formatted(
                  i, i == 899 ? soon : Service.START, i == 898 ? soon : soon.plusSeconds(9_999)));
    }
    service.settings("{'shards':%s}".formatted(shards));
    service.settle();
    service.feed("on", "{'size':1,'diversity':0,'where':'item.from <= now'}");
    service.feed(
        "off",
        "{'size':1,'diversity':0,'where':'item.until > now','exclude':['i899'],'interval':'1d'}");
    service.settle();
    assertThat(List.of(service.ids("on"), service.ids("off"))).containsOnly(List.of("i898"));

    service.turns((int) (90_000 / Alarm.TICK_MILLIS));
    service.settle();

    assertThat(service.ids("on")).containsExactly("i899");
    assertThat(service.ids("off")).containsExactly("i897");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aSoldOutMemberLeavesAndANewPriceShowsAtOnce(int shards) {
    service = new Partitions(1, Map.of());
    service.item("a", "{'score':3,'features':[1,0],'attributes':{'price':1}}");
    service.item("b", "{'score':2,'features':[0,1],'attributes':{'price':2,'stock':7}}");
    service.settings("{'shards':%s}".formatted(shards));
    service.settle();
    service.feed("shop", "{'pin':['a'],'fields':['price'],'interval':'1d'}");
    service.settle();

    service.item("a", "{'score':3,'features':[1,0],'available':false}");
    service.settle();
    assertThat(service.ids("shop")).containsExactly("b");

    service.item("b", "{'score':2,'features':[0,1],'attributes':{'price':2.5,'stock':7}}");
    service.settle();
    assertThat(service.last("shop").getItems().get(0).getAttributes())
        .isEqualTo(Map.of("price", 2.5));
  }

  private void checkMembers(Selection set) {
    assertThat(set.getItems())
        .map(item -> offers.get(item.getId()))
        .allMatch(Offer::available)
        .map(Offer::group)
        .doesNotHaveDuplicates();
  }

  private void relabel(String id, Random random) {
    List<String> labels = LABELS.stream().filter(label -> random.nextInt(5) < 3).toList();
    labelsOf.put(id, labels);
    Offer offer = new Offer(random.nextInt(10), random.nextInt(8) > 0, "g" + random.nextInt(20));
    offers.put(id, offer);
    Random own = new Random(id.hashCode());
    service.item(
        id,
        "{'attributes':{'price':%s},'available':%s,'group':'%s','labels':%s,'score':%s,'features':[%s,%s,%s]}"
            .formatted(
                offer.price(),
                offer.available(),
                offer.group(),
                labels.stream().map(label -> "'" + label + "'").toList(),
                own.nextInt(9),
                own.nextGaussian(),
                own.nextGaussian(),
                own.nextGaussian()));
  }

  private List<Selection> storedSets() {
    return Stream.concat(
            Stream.of("home"), IntStream.range(0, USERS).mapToObj(user -> "home/u" + user))
        .map(service::last)
        .toList();
  }

  /** The members, and the items that their reasons name. */
  private static Stream<String> shownIn(List<Selection> sets) {
    return sets.stream()
        .flatMap(set -> set.getItems().stream())
        .flatMap(
            item ->
                Stream.concat(
                    Stream.of(item.getId()),
                    item.getBecause() == null
                        ? Stream.empty()
                        : item.getBecause().getItems().stream()));
  }
}
