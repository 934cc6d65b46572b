package io.medley.topology.shard;

import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.topology.view.CatalogRequests;
import io.medley.topology.view.RequestIndex;
import org.jspecify.annotations.Nullable;

/** A catalogue that is whole on a running shard, as requests read it. */
record WholeSource(String name, ShardView shard, LiveCatalog catalog)
    implements CatalogRequests.Source {
  @Override
  public int itemCount() {
    return catalog.held().size();
  }

  @Override
  public long revision() {
    return catalog.revision();
  }

  @Override
  public RequestIndex requestIndex() {
    return catalog.requestIndex();
  }

  @Override
  public RequestIndex.Taken take() {
    return shard.read(all -> catalog.takeForRequests());
  }

  @Override
  public @Nullable Feed feed(String feed) {
    return shard.feed(new Key(name, feed));
  }

  @Override
  public @Nullable Item item(String id) {
    return shard.item(new Key(name, id));
  }

  @Override
  public @Nullable String description(String id) {
    Item item = item(id);
    return item == null ? null : item.getDescription();
  }

  @Override
  public float @Nullable [] embed(String text) {
    return catalog.held().embedding().vectorOfQuery(text);
  }
}
