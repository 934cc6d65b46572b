package io.medley.server.routes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.medley.embedders.Embedders;
import io.medley.server.transport.Call;
import io.medley.server.transport.Peers;
import io.medley.server.transport.Refusal;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.streams.errors.InvalidStateStoreException;
import org.jspecify.annotations.Nullable;

/**
 * Refuses, within one request, the items that the catalogue would turn into dead letters for their
 * number of features. While the instance that holds the catalogue cannot answer, the items are only
 * compared with each other.
 */
final class DimensionCheck {
  private final Call call;
  private final Backend backend;
  private final String path;

  // An item may change the dimension only if it replaces the only item, so two are enough.
  private final Map<String, Integer> known = new HashMap<>();

  private @Nullable JsonNode catalog;
  private final boolean conclusive;

  DimensionCheck(Call call, Backend backend) throws IOException {
    this.call = call;
    this.backend = backend;
    path = Peers.pathOf(call.catalog());
    readTwoItems();
    conclusive = known.size() == 2;
  }

  /** False if the catalogue may yet refuse an item that has passed. */
  boolean isConclusive() {
    return conclusive;
  }

  private void readTwoItems() throws IOException {
    try {
      if (backend.catalogs().owns(call.catalog())) {
        // A write does not wait for a move to end.
        if (!backend.catalogs().split().isSettled(call.catalog())) {
          return;
        }
        new ItemLookup(call, backend)
            .page("", 2)
            .items()
            .forEach((id, item) -> known.put(id, item.getFeatures().size()));
      } else {
        for (JsonNode item : askOwner(path + "/items?limit=2").path("items")) {
          known.put(item.path("id").asText(), item.path("features").size());
        }
      }
    } catch (Refusal | InvalidStateStoreException away) {
      known.clear();
    }
  }

  /** Checks the next item of the request, which is at this place in its body. */
  void require(String place, String id, int dimension) throws IOException {
    for (Map.Entry<String, Integer> other : known.entrySet()) {
      if (other.getValue() == dimension || other.getKey().equals(id)) {
        continue;
      }
      int needed = other.getValue() == 0 && embeds() ? embeddedDimension() : other.getValue();
      if (dimension == 0 ? !embeds() && !isAskedToEmbed() : dimension != needed) {
        throw new Refusal(
            409,
            Refusal.within(place, "features"),
            dimension + " features, but the catalogue's items have " + needed);
      }
    }
    if (known.size() < 2) {
      known.put(id, dimension);
    }
  }

  private boolean embeds() throws IOException {
    return catalog().at("/embedding/model").isTextual();
  }

  private int embeddedDimension() throws IOException {
    return catalog().path("dimension").asInt();
  }

  private boolean isAskedToEmbed() throws IOException {
    JsonNode setting = catalog().at("/settings/embed");
    return setting.isTextual() && !setting.asText().equals(Embedders.NONE);
  }

  /** Fetched only where items with and without features meet. */
  private JsonNode catalog() throws IOException {
    if (catalog == null) {
      try {
        catalog =
            backend.catalogs().owns(call.catalog())
                ? CatalogRoutes.described(call, backend)
                : askOwner(path);
      } catch (Refusal | InvalidStateStoreException away) {
        catalog = MissingNode.getInstance();
      }
    }
    return catalog;
  }

  private JsonNode askOwner(String target) throws IOException {
    return backend.peers().ask(call, backend.peers().owner(call), target);
  }
}
