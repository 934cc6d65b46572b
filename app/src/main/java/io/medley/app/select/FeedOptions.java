package io.medley.app.select;

import io.medley.schemas.Feed;
import io.medley.schemas.Records;
import picocli.CommandLine.Option;

/** The picocli mixin for the options that only a live feed has. */
public final class FeedOptions {
  @Option(
      names = "--interval",
      paramLabel = "DURATION",
      description =
          "How often a changed catalogue is re-selected, such as 250ms or 5m (default:"
              + " ${DEFAULT-VALUE}).")
  String interval = Records.withDefaults(Feed.class).getInterval();

  @Option(names = "--personal", description = "One set for each user.")
  boolean personal;

  /** The defaults. */
  public FeedOptions() {}

  /** Sets these options on the feed, and returns it. */
  public Feed applyTo(Feed feed) {
    feed.setInterval(interval);
    feed.setPersonal(personal);
    return feed;
  }
}
