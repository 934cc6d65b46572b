package io.medley.topology.training;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.solvers.Internal;
import io.medley.solvers.personal.RatingScale;
import io.medley.topology.items.ShardContext;
import io.medley.topology.learning.Histories;
import io.medley.topology.learning.LearningInput;
import io.medley.topology.plan.ToOwner;
import io.medley.topology.plan.ToOwner.PackedHistory;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.store.PrefixedStore;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A catalogue's feedback for its owner to learn from. The partitions of users keep it. Those on
 * this instance are read directly; the others are asked for a fair sample before each run.
 */
@Internal
public final class GatheredFeedback implements LearningInput {
  private final String catalog;
  private final ShardContext shard;
  private final PrefixedStore partitionsWithAny;

  private @Nullable Long request;
  private List<PackedHistory> fetched = new ArrayList<>();
  private final List<Integer> local = new ArrayList<>();
  private int answers;

  private @Nullable RatingScale announcedScale;

  public GatheredFeedback(String catalog, ShardContext shard) {
    this.catalog = catalog;
    this.shard = shard;
    partitionsWithAny = shard.stores().partitionsWithFeedback(catalog);
  }

  @Override
  public boolean mayHaveAny() {
    return partitionsWithAny.keyFrom("") != null
        || shard.stores().formerHistories(catalog).keyFrom("") != null;
  }

  @Override
  public @Nullable Reactions fetch() {
    int partitions = shard.settings().partitions();
    List<PrefixedStore> all = storesOf(IntStream.range(0, partitions).boxed().toList());
    if (all != null) {
      forgetRequest();
      return new MergedHistories(all, List.of());
    } else if (request == null) {
      // Not a count, which would match late answers to an earlier owner.
      request = ThreadLocalRandom.current().nextLong();
      byte[] number = ByteBuffer.allocate(Long.BYTES).putLong(request).array();
      shard.toUsers(catalog, new UserUpdate(UserUpdate.Kind.HISTORIES_WANTED, number));
    }
    if (answers < partitions) {
      return null;
    }
    List<PrefixedStore> stillHere = storesOf(local);
    List<PackedHistory> others = fetched;
    forgetRequest();
    return stillHere == null ? null : new MergedHistories(stillHere, others);
  }

  /** Takes a message from a partition of users, and returns how many reactions have changed. */
  public int take(ToOwner message) {
    if (message instanceof ToOwner.FeedbackChanged changed) {
      String partition = Integer.toString(changed.partition());
      if (changed.hasAny() != (partitionsWithAny.get(partition) != null)) {
        partitionsWithAny.mark(partition, changed.hasAny());
      }
      if (changed.started()) {
        forgetRequest();
      }
      return changed.reactions();
    } else if (message instanceof ToOwner.HistoryPage page && isAsked(page.request())) {
      fetched.addAll(page.histories());
      answers += page.last() ? 1 : 0;
    } else if (message instanceof ToOwner.HistoriesAreLocal here && isAsked(here.request())) {
      local.add(here.partition());
      answers++;
    }
    return 0;
  }

  /** Tells the partitions of users of a new scale of ratings, which decides what makes a pair. */
  public void useScale(@Nullable RatingScale scale) {
    if (!Objects.equals(scale, announcedScale)) {
      announcedScale = scale;
      byte[] text = scale == null ? null : scale.toString().getBytes(UTF_8);
      shard.toUsers(catalog, new UserUpdate(UserUpdate.Kind.RATING_SCALE, text));
    }
  }

  private boolean isAsked(long number) {
    return request != null && request == number;
  }

  /** Null unless all these partitions run here. */
  private @Nullable List<PrefixedStore> storesOf(List<Integer> partitions) {
    List<PrefixedStore> stores = new ArrayList<>();
    for (int partition : partitions) {
      Histories histories = shard.histories().of(partition);
      if (histories == null) {
        return null;
      }
      stores.add(histories.entriesOf(catalog));
    }
    return stores;
  }

  /** The next {@link #fetch} asks anew. */
  private void forgetRequest() {
    request = null;
    fetched = new ArrayList<>();
    local.clear();
    answers = 0;
  }
}
