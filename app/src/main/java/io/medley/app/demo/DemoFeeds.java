package io.medley.app.demo;

import io.medley.schemas.Feed;
import java.util.List;
import java.util.Map;

/** The feeds that the demo shows. The first of each list is shown first. */
final class DemoFeeds {
  static final String PERSONAL = "for-you";

  record NamedFeed(String name, Feed feed) {}

  private DemoFeeds() {}

  static List<NamedFeed> forSampleFilms() {
    return List.of(
        feed("front-page", Feed.newBuilder().setSize(8).setLimits(Map.of("*", 2))),
        feed(
            "family-night",
            Feed.newBuilder()
                .setSize(5)
                .setOnly(List.of("Family"))
                .setLimits(Map.of("Animation", 2))),
        feed(PERSONAL, experiment().setSize(5).setLimits(Map.of("*", 3))),
        feed(
            "old-classics",
            Feed.newBuilder().setSize(5).setWhere("item.year < 1960").setLimits(Map.of("*", 2))));
  }

  static List<NamedFeed> forAnyItems() {
    return List.of(
        feed("front-page", Feed.newBuilder().setLimits(Map.of("*", 3))),
        feed("explore", Feed.newBuilder().setSize(5).setDiversity(0.9)),
        feed(PERSONAL, experiment().setLimits(Map.of("*", 4))));
  }

  private static Feed.Builder experiment() {
    return Feed.newBuilder()
        .setPersonal(true)
        .setVariants(Map.of("usual", "{}", "varied", "{\"diversity\":0.9}"));
  }

  private static NamedFeed feed(String name, Feed.Builder options) {
    return new NamedFeed(name, options.build());
  }
}
