package io.medley.app.api;

import io.medley.app.api.published.Mirror;
import io.medley.topology.Catalogs;
import io.medley.topology.TopologySettings;
import java.io.IOException;

/**
 * What the routes work on. It comes after the server, which answers health checks from the start.
 */
record Backend(
    TopologySettings settings, Mirror mirror, Catalogs catalogs, Peers peers, Writer writer) {

  /** The mirror, unless it would give sets that are long out of date. */
  Mirror published() {
    if (!mirror.isReady()) {
      throw Problem.unavailable("the selections are still being read from Kafka");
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

  /** Answers a request about a catalogue that is here. */
  interface Owned {
    void answer(Call call, Backend backend) throws IOException;
  }
}
