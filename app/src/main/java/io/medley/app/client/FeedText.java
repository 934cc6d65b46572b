package io.medley.app.client;

import io.medley.app.select.FeedFlag;
import io.medley.schemas.Feed;
import java.util.Set;

/** A feed as the options of {@code feed set} that would make it, ready to paste into a shell. */
public final class FeedText {
  private FeedText() {}

  /** The key, the size, and each other option that is not at its default. */
  public static String line(String key, Feed feed) {
    return ShellLine.of(key, feed, FeedFlag::nameOf, Set.of("size"));
  }
}
