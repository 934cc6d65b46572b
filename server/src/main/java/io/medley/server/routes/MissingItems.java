package io.medley.server.routes;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.schemas.Text;
import io.medley.server.transport.Call;
import io.medley.server.transport.Peers;
import io.medley.server.transport.RawJson;
import io.medley.server.transport.Refusal;
import io.medley.topology.SplitCatalogs;
import io.medley.topology.plan.Plan;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.streams.errors.InvalidStateStoreException;

/**
 * Those of some ids that a catalogue lacks. Its owner finds them with one question to each shard.
 *
 * @param missing in the order in which they were asked for
 * @param split whether the catalogue is, or has been, split
 * @param full whether the heap of an instance that was asked has no room for more items
 */
record MissingItems(List<String> missing, boolean split, boolean full) {
  static final String PATH = "/missing";

  static void answer(Call call, Backend here) throws IOException {
    RawJson.Fields body = call.body().fields();
    List<String> ids =
        body.take("ids").elements(WriteRoutes.MOST_RECORDS).stream()
            .map(id -> call.key(id.path(), id.id()).name())
            .toList();
    body.requireNoMore();
    Integer shard = Peers.partOf(call);
    call.json(
        shard == null
            ? among(ids, call, here)
            : new MissingItems(onShard(shard, ids, call, here), true, isFull(here)));
  }

  /** Asks from any instance. Refuses with 503 while the items are moving. */
  static MissingItems among(List<String> ids, Call call, Backend here) throws IOException {
    if (!here.catalogs().owns(call.catalog())) {
      return read(here.peers().ask(call, here.peers().owner(call), target(call), question(ids)));
    }
    SplitCatalogs split = here.catalogs().split();
    Plan plan = split.plan(call.catalog());
    if (plan == null) {
      return new MissingItems(onShard(0, ids, call, here), false, isFull(here));
    } else if (!split.isSettled(call.catalog())) {
      throw Refusal.unavailable(ItemLookup.MOVING);
    }
    Set<String> missing = new HashSet<>();
    boolean full = isFull(here);
    for (Map.Entry<Integer, List<String>> part :
        ids.stream().collect(Collectors.groupingBy(plan::shardOf)).entrySet()) {
      int shard = part.getKey();
      MissingItems there =
          split.runsHere(call.catalog(), shard)
              ? new MissingItems(onShard(shard, part.getValue(), call, here), true, full)
              : read(
                  here.peers()
                      .askShard(call, split, shard, target(call), question(part.getValue())));
      missing.addAll(there.missing());
      full |= there.full();
    }
    return new MissingItems(ids.stream().filter(missing::contains).toList(), true, full);
  }

  /**
   * Refuses with 507 if some of the items are not in the catalogue, and it has no room for them.
   */
  static void requireRoomFor(List<String> ids, Call call, Backend here, String outcome)
      throws IOException {
    MissingItems found;
    try {
      // One item shows whether the heap is full; all of them are looked up only if it is.
      if (!among(ids.stream().limit(1).toList(), call, here).full()) {
        return;
      }
      found = among(ids, call, here);
    } catch (Refusal | InvalidStateStoreException moving) {
      return;
    }
    if (!found.missing().isEmpty()) {
      throw new Refusal(
          507,
          null,
          "the heap is full, so no new item such as %s is taken, and %s; raise -Xmx, delete items or add instances"
              .formatted(Text.quoted(found.missing().get(0)), outcome));
    }
  }

  private static boolean isFull(Backend here) {
    return here.settings().memory().isFull();
  }

  private static List<String> onShard(int shard, List<String> ids, Call call, Backend here) {
    return here.catalogs().split().missingOn(shard, call.catalog(), ids);
  }

  private static String target(Call call) {
    return Peers.pathOf(call.catalog()) + PATH;
  }

  private static byte[] question(List<String> ids) {
    return Call.bytes(Map.of("ids", ids));
  }

  private static MissingItems read(JsonNode answer) throws IOException {
    return Call.JSON.treeToValue(answer, MissingItems.class);
  }
}
