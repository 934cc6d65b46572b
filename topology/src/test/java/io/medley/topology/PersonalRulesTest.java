package io.medley.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.topology.schedule.Alarm;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** No interval or sweep ever passes here, so a user's set changes only because it has to. */
class PersonalRulesTest {
  @AutoClose
  private final Partitions service =
      new Partitions(1, Map.of("personal.refresh", "1d", "learning.interval", "1d"));

  @BeforeEach
  void stock() {
    for (int i = 0; i < 60; i++) {
      service.item(
          "far" + i,
          "{'features':[-1,%s],'attributes':{'price':1,'until':'2099-01-01'}}".formatted(i));
    }
    service.item("liked", "{'features':[1,0]}");
    near("{'price':5,'until':'%s'}".formatted(Service.START.plusSeconds(30)));
    service.like("ann", "liked");
    service.settle();
  }

  @Test
  void aMemberLeavesWhenOnlyAnAttributeBreaksTheRule() {
    define("'where':'item.price < 9'");

    near("{'price':10}");
    service.settle();

    assertThat(service.ids("me/ann")).hasSize(1).doesNotContain("near");
  }

  @Test
  void aMemberLeavesWhenOnlyTheTimeHasMovedEvenAcrossARestart() {
    define("'where':'item.until > now'");
    service.users.forEach(Partitions.Task::restart);

    service.turns((int) (30_000 / Alarm.TICK_MILLIS));

    assertThat(service.ids("me/ann")).hasSize(1).doesNotContain("near");
  }

  @Test
  void aMemberIsPublishedAgainWithItsNewPrice() {
    define("'fields':['price']");

    near("{'price':6}");
    service.settle();

    assertThat(service.last("me/ann").getItems().get(0).getAttributes()).containsEntry("price", 6L);
  }

  private void near(String attributes) {
    service.item("near", "{'features':[1,0.01],'attributes':%s}".formatted(attributes));
  }

  private void define(String option) {
    service.feed("me", "{'personal':true,'size':1,'interval':'1d',%s}".formatted(option));
    service.settle();
    assertThat(service.ids("me/ann")).containsExactly("near");
  }
}
