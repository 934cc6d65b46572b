package io.medley.server.routes;

import io.medley.server.published.OutputFollower;
import io.medley.server.transport.Call;
import io.medley.server.transport.Peers;
import io.medley.server.transport.Refusal;
import io.medley.solvers.Internal;
import io.medley.topology.Catalogs;
import io.medley.topology.TopologySettings;
import java.io.IOException;

/**
 * What the routes work on. It exists only once Kafka is reached, whereas the server starts at once
 * so that it can answer health checks.
 */
@Internal
public record Backend(
    TopologySettings settings,
    OutputFollower mirror,
    Catalogs catalogs,
    Peers peers,
    InputTopicWriter writer,
    GroupOffsets offsets) {

  /** The copy of what has been published; refuses with 503 until that has caught up. */
  OutputFollower published() {
    if (!mirror.isReady()) {
      throw Refusal.unavailable("the selections are still being read from Kafka");
    }
    return mirror;
  }

  /** Answers here if this instance owns the catalogue, and otherwise passes the call on. */
  void atOwner(Call call, Owned action) throws IOException {
    if (catalogs.owns(call.catalog())) {
      action.answer(call, this);
    } else {
      peers.forward(call);
    }
  }

  /**
   * The same, but a call that the owner has passed on to a part of its catalogue is answered here.
   */
  void atOwnerOrPart(Call call, Owned action) throws IOException {
    if (Peers.partOf(call) != null) {
      action.answer(call, this);
    } else {
      atOwner(call, action);
    }
  }

  /** Answers a request about a catalogue that this instance owns. */
  interface Owned {
    void answer(Call call, Backend backend) throws IOException;
  }
}
