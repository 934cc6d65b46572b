package io.medley.app.select;

import io.medley.schemas.Feed;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The picocli mixin for the options that only a live feed has. */
public final class FeedOptions {
  @Option(
      names = "--interval",
      paramLabel = "DURATION",
      description =
          "How often a changed catalogue is re-selected, such as 250ms or 5m (default: 1s).")
  @Nullable String interval;

  @Option(names = "--personal", description = "One set for each user.")
  @Nullable Boolean personal;

  /** The defaults. */
  public FeedOptions() {}

  /** Changes the feed where an option was given, and returns it. */
  public Feed applyTo(Feed feed) {
    if (interval != null) {
      feed.setInterval(interval);
    }
    if (personal != null) {
      feed.setPersonal(personal);
    }
    return feed;
  }
}
