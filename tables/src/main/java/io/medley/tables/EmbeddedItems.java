package io.medley.tables;

import io.medley.embedders.Content;
import io.medley.embedders.Embedder;
import io.medley.schemas.Features;
import io.medley.schemas.Item;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;

/** Items that get their features from their titles and descriptions as they are read. */
record EmbeddedItems(ItemSource plain, Embedder embedder) implements ItemSource {
  private static final int ITEMS_PER_CORE = 128;

  @Override
  public String description() {
    return plain.description();
  }

  @Override
  public int dimension() {
    return embedder.dimension();
  }

  @Override
  public ReadCounts read(Progress progress, BiConsumer<String, Item> sink) {
    int batchSize = ITEMS_PER_CORE * Runtime.getRuntime().availableProcessors();
    Map<String, Item> batch = new LinkedHashMap<>();
    ReadCounts tally =
        plain.read(
            progress,
            (id, item) -> {
              batch.put(id, item);
              if (batch.size() == batchSize) {
                drain(batch, sink);
              }
            });
    drain(batch, sink);
    return tally;
  }

  private void drain(Map<String, Item> batch, BiConsumer<String, Item> sink) {
    Iterator<float[]> vectors =
        embedder.embedAll(batch.values().stream().map(EmbeddedItems::content).toList()).iterator();
    batch.forEach(
        (id, item) -> {
          item.setFeatures(Features.of(vectors.next()));
          sink.accept(id, item);
        });
    batch.clear();
  }

  static Content content(Item item) {
    return Content.of(item.getTitle(), Objects.requireNonNullElse(item.getDescription(), ""));
  }
}
