package io.medley.topology;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.History;
import io.medley.topology.learning.Histories;
import io.medley.topology.users.UserContext;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StoreQueryParameters;
import org.apache.kafka.streams.state.QueryableStoreTypes;

/** Reads users' histories from the stores of a running service, on any thread. */
@Internal
public final class StoredHistories {
  private StoredHistories() {}

  /**
   * The history of a user of this partition.
   *
   * @throws org.apache.kafka.streams.errors.InvalidStateStoreException unless it is running here
   */
  public static History of(KafkaStreams streams, int partition, Key user) {
    return Histories.read(
        streams.store(
            StoreQueryParameters.fromNameAndType(
                    UserContext.STORE, QueryableStoreTypes.<String, byte[]>keyValueStore())
                .withPartition(partition)),
        "history/",
        user);
  }
}
