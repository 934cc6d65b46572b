package io.medley.app.select;

import io.medley.schemas.Feed;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The picocli mixin for the options that only a live feed has. */
@Command
public final class FeedOptions {
  @Option(
      names = "--interval",
      paramLabel = "DURATION",
      description =
          "How often a changed catalogue is re-selected, such as 250ms or 5m (default: 1s).")
  @Nullable String interval;

  @Option(names = "--personal", description = "One set for each user.")
  @Nullable Boolean personal;

  @Option(
      names = "--variants",
      paramLabel = "NAME=JSON",
      description =
          "A variant of an experiment, with the options that differ, such as 'bold={\"diversity\":0.8}' or 'usual={}'; repeatable.")
  @Nullable Map<String, String> variants;

  private final List<FeedFlag> flags =
      SelectionOptions.ALSO_OF_A_CATALOG.stream().map(FeedFlag::new).toList();

  /** The defaults. */
  public FeedOptions() {}

  /** Changes the feed where an option was given, and returns it. */
  public Feed applyTo(Feed feed) {
    flags.forEach(flag -> flag.applyTo(feed));
    if (variants != null) {
      feed.setVariants(variants);
    }
    if (interval != null) {
      feed.setInterval(interval);
    }
    if (personal != null) {
      feed.setPersonal(personal);
    }
    return feed;
  }

  /** picocli calls this as it reads the class, before it mixes the flags into a command. */
  @Spec
  void addFlagsTo(CommandSpec mixin) {
    flags.forEach(flag -> mixin.addOption(flag.spec()));
  }
}
