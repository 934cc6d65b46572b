package io.medley.tables;

import io.medley.schemas.Item;
import io.medley.schemas.Records;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Items that come with ratings.
 *
 * @param listed the table of items, or null where the ratings' ids are all that is known of them
 */
record RatedItems(@Nullable ItemSource listed, TableFeedback ratings) implements ItemSource {

  @Override
  public String description() {
    return listed != null ? listed.description() : ratings.description();
  }

  @Override
  public int dimension() {
    return listed != null ? listed.dimension() : 0;
  }

  @Override
  public Optional<FeedbackSource> feedback() {
    return Optional.of(ratings);
  }

  @Override
  public ReadCounts read(Progress progress, BiConsumer<String, Item> sink) {
    Set<String> ids = new HashSet<>();
    if (listed != null) {
      ReadCounts tally = listed.read(progress, sink.andThen((id, item) -> ids.add(id)));
      ratings.expectItems(ids);
      return tally;
    }
    ReadCounts rows =
        ratings.read(
            progress,
            (user, feedback) -> {
              if (ids.add(feedback.getItem())) {
                sink.accept(feedback.getItem(), Records.withDefaults(Item.class));
              }
            });
    return new ReadCounts(ids.size(), rows.skipped(), rows.warnings());
  }
}
