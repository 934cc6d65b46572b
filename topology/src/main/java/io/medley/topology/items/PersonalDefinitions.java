package io.medley.topology.items;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.store.StoredFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A catalogue's personal feeds, as its owner passes them on to the users' partitions. */
@Internal
public final class PersonalDefinitions {
  private final String catalog;
  private final ShardContext shard;
  private final Map<Key, CheckedRecord> feeds = new LinkedHashMap<>();

  public PersonalDefinitions(String catalog, ShardContext shard) {
    this.catalog = catalog;
    this.shard = shard;
  }

  public void restore(Key key, CheckedRecord checked) {
    if (isPersonal(checked)) {
      feeds.put(key, checked);
    }
  }

  /**
   * A feed is new, changed or deleted.
   *
   * @param copied whether the copy is whole; no set is to be chosen from a partial one
   */
  public void change(Key key, CheckedRecord checked, boolean copied) {
    if (isPersonal(checked)) {
      feeds.put(key, checked);
      if (copied) {
        shard.toUsers(key, UserUpdate.Kind.FEED, checked.toBytes());
      }
    } else if (feeds.remove(key) != null) {
      shard.toUsers(key, UserUpdate.Kind.FEED, null);
    }
  }

  /** Completes a first copy, with the model and then the feeds. */
  public void sendAll() {
    sendModel(shard.stores().model(catalog).parts());
    feeds.forEach((key, checked) -> shard.toUsers(key, UserUpdate.Kind.FEED, checked.toBytes()));
  }

  public void sendModel(List<byte[]> parts) {
    parts.forEach(part -> shard.toUsers(catalog, UserUpdate.Kind.MODEL_PART, part));
  }

  /** Takes the feeds from the users' partitions, until the next {@link #sendAll}. */
  public void withdrawAll() {
    feeds.keySet().forEach(key -> shard.toUsers(key, UserUpdate.Kind.FEED, null));
  }

  public boolean isEmpty() {
    return feeds.isEmpty();
  }

  private static boolean isPersonal(CheckedRecord checked) {
    return checked.stored() != null
        && StoredFormat.FEED.read(Objects.requireNonNull(checked.stored())).getPersonal();
  }
}
