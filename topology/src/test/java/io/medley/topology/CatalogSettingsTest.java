package io.medley.topology;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.Selection;
import io.medley.topology.publish.PublishRules;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CatalogSettingsTest {
  private static final String FEED = "{'personal':true,'size':1,'diversity':0}";

  @AutoClose private Service service;

  @BeforeEach
  void start(@TempDir Path folder) {
    service = new Service(folder, Map.of("partitions", "1"));
  }

  @Test
  void aNewWeightHoldsForEarlierFeedbackAndDeletingItBringsTheDefaultBack() {
    teaAndCoffee();
    service.feed("shop/me", FEED);
    assertThat(personalSet()).containsExactly("tea2");

    service.settings("shop", "{'events':{'Purchase':-1}}");
    assertThat(personalSet()).containsExactly("coffee2");

    service.settings("shop", null);
    assertThat(personalSet()).containsExactly("tea2");
  }

  @Test
  void settingsThatComeFirstHoldForEveryLaterFeed() {
    service.settings("shop", "{'events':{'purchase':-1}}");
    assertThat(service.settle()).isEmpty();
    assertThat(service.medley.catalogs().sizes())
        .containsExactly(new Catalogs.Size("shop", 0, 0, 0));

    teaAndCoffee();
    service.feed("shop/me", FEED);
    assertThat(personalSet()).containsExactly("coffee2");

    service.feed("shop/me", null);
    service.feed("shop/again", FEED);
    assertThat(personalSet()).containsExactly("coffee2");
  }

  @Test
  void badSettingsAreDeadLettersAndTheEarlierOnesStand() {
    service.settings("shop", "{'repeatAfter':'7d'}");

    service.settings("shop", "{'repeatAfter':'soon'}");
    service.settings("shop", "{'ratingScale':'5..1'}");
    service.settings("shop", "{'embed':'/models/mine.onnx'}");
    service.settings("shop", "{'event':{}}");
    service.settings("shop/home", "{}");

    assertThat(service.reasons())
        .satisfiesExactly(
            reason -> assertThat(reason).contains("repeatAfter", "not a duration"),
            reason -> assertThat(reason).contains("ratingScale must run from a lower"),
            reason -> assertThat(reason).contains("cannot name a file"),
            reason -> assertThat(reason).contains("event"),
            reason -> assertThat(reason).contains("cannot hold a slash"));
    assertThat(service.medley.catalogs().settings("shop").getRepeatAfter()).isEqualTo("7d");
  }

  /** The user has bought a tea and looked at a coffee. */
  private void teaAndCoffee() {
    service.item("shop/tea1", "{'features':[1,0]}");
    service.item("shop/tea2", "{'features':[1,0.1]}");
    service.item("shop/coffee1", "{'features':[0,1]}");
    service.item("shop/coffee2", "{'features':[0.1,1]}");
    service.feedback("shop/u1", "{'item':'coffee1','event':'view'}");
    service.feedback("shop/u1", "{'item':'tea1','event':'purchase'}");
  }

  private List<String> personalSet() {
    for (int second = 0; second < 10; second++) {
      service.rig.settle(service::tick);
      service.pass(Duration.ofSeconds(1));
    }
    List<Selection> personal =
        service.selections().stream().filter(set -> set != null && set.getUser() != null).toList();
    return PublishRules.ids(personal.get(personal.size() - 1));
  }
}
