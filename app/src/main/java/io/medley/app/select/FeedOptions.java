package io.medley.app.select;

import io.medley.schemas.Feed;
import picocli.CommandLine.Option;

/** The picocli mixin for the options that only a live feed has. */
public final class FeedOptions {
  @Option(
      names = "--interval",
      paramLabel = "DURATION",
      description =
          "How often a changed catalogue is re-selected, such as 250ms or 5m (default:"
              + " ${DEFAULT-VALUE}).")
  String interval = Feed.newBuilder().build().getInterval();

  @Option(names = "--personal", description = "One set for each user.")
  boolean personal;

  /** The defaults. */
  public FeedOptions() {}

  /** A copy of the feed with these options. */
  public Feed applyTo(Feed feed) {
    return Feed.newBuilder(feed).setInterval(interval).setPersonal(personal).build();
  }
}
