package io.medley.app.select;

import io.medley.schemas.Feed;
import io.medley.schemas.Records;
import io.medley.solvers.OptionKey;
import io.medley.solvers.OptionKeys;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The picocli mixin for what is asked of a selection: a flag for each of {@link OptionKeys}. */
@Command
public final class SelectionOptions {
  /**
   * Without Kafka, {@link CatalogOptions} has these flags; a live feed has them in {@link
   * FeedOptions}.
   */
  static final List<OptionKey<?>> ALSO_OF_A_CATALOG =
      List.of(OptionKeys.HALF_LIFE, OptionKeys.REPEAT_AFTER);

  private final List<FeedFlag> flags =
      OptionKeys.all().stream()
          .filter(key -> !ALSO_OF_A_CATALOG.contains(key))
          .map(FeedFlag::new)
          .toList();

  /** The defaults. */
  public SelectionOptions() {}

  /** The options as a record. Ranges and names are checked when that becomes solver options. */
  public Feed toFeed() {
    return applyTo(Records.withDefaults(Feed.class));
  }

  /** Changes the feed where a flag was given, and returns it. */
  public Feed applyTo(Feed feed) {
    flags.forEach(flag -> flag.applyTo(feed));
    return feed;
  }

  /** picocli calls this as it reads the class, before it mixes the flags into a command. */
  @Spec
  void addFlagsTo(CommandSpec mixin) {
    flags.forEach(flag -> mixin.addOption(flag.spec()));
  }
}
