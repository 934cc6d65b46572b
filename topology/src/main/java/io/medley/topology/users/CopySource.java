package io.medley.topology.users;

import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.personal.History;
import io.medley.topology.embedding.VectorShape;
import io.medley.topology.plan.Plan;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.view.CatalogRequests;
import io.medley.topology.view.RequestIndex;
import org.jspecify.annotations.Nullable;

/** A split catalogue's copy on one partition of users, as requests read it. */
final class CopySource implements CatalogRequests.Source {
  private final String name;
  private final CopyLink link;
  private final UserContext partition;
  private final PrefixedStore storedItems;
  private final CatalogRequests requests = new CatalogRequests(this);

  /** Null unless the copy is whole. */
  private volatile @Nullable Plan plan;

  CopySource(String name, CopyLink link, UserContext partition) {
    this.name = name;
    this.link = link;
    this.partition = partition;
    storedItems = partition.items.in(name);
  }

  /** Answers requests for as long as a plan says that the copy is whole. */
  void follow(@Nullable Plan latest) {
    if (latest != null && latest.copy().stage() == Plan.Stage.WHOLE) {
      plan = latest;
      partition.copies.serve(name, partition.number, requests);
      requestIndex().dropIfUseless();
    } else if (isServing()) {
      plan = null;
      partition.copies.stopServing(name, partition.number, requests);
    }
  }

  boolean isServing() {
    return plan != null;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int itemCount() {
    return link.copy().read(Catalog::size);
  }

  @Override
  public long revision() {
    return link.copy().revision();
  }

  @Override
  public RequestIndex requestIndex() {
    return link.copy().requestIndex();
  }

  @Override
  public RequestIndex.Taken take() {
    return link.copy().takeForRequests();
  }

  @Override
  public History history(String user) {
    return partition.histories.read(new Key(name, user));
  }

  @Override
  public @Nullable Item item(String id) {
    byte[] stored = storedItems.get(id);
    return stored == null ? null : StoredFormat.ITEM.read(stored);
  }

  @Override
  public float[] embed(String text) {
    Plan latest = plan;
    VectorShape shape = latest == null ? null : latest.shape();
    String named = latest == null ? null : latest.embed();
    return partition.copies.embedders.vectorOfQuery(
        shape == null || shape.embedder() == null ? named : shape.embedder(), text);
  }
}
