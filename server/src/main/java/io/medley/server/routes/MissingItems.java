package io.medley.server.routes;

import com.fasterxml.jackson.databind.JsonNode;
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

/**
 * Those of some ids that a catalogue lacks. Its owner finds them with one question to each shard.
 *
 * @param missing in the order in which they were asked for
 * @param split whether the catalogue is, or has been, split
 */
record MissingItems(List<String> missing, boolean split) {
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
            : new MissingItems(onShard(shard, ids, call, here), true));
  }

  /** Asks from any instance. Refuses with 503 while the items are moving. */
  static MissingItems among(List<String> ids, Call call, Backend here) throws IOException {
    if (!here.catalogs().owns(call.catalog())) {
      return read(here.peers().ask(call, here.peers().owner(call), target(call), question(ids)));
    }
    SplitCatalogs split = here.catalogs().split();
    Plan plan = split.plan(call.catalog());
    if (plan == null) {
      return new MissingItems(onShard(0, ids, call, here), false);
    } else if (!split.isSettled(call.catalog())) {
      throw Refusal.unavailable(ItemLookup.MOVING);
    }
    Set<String> missing = new HashSet<>();
    for (Map.Entry<Integer, List<String>> part :
        ids.stream().collect(Collectors.groupingBy(plan::shardOf)).entrySet()) {
      int shard = part.getKey();
      missing.addAll(
          split.runsHere(call.catalog(), shard)
              ? onShard(shard, part.getValue(), call, here)
              : read(here.peers()
                      .askShard(call, split, shard, target(call), question(part.getValue())))
                  .missing());
    }
    return new MissingItems(ids.stream().filter(missing::contains).toList(), true);
  }

  private static List<String> onShard(int shard, List<String> ids, Call call, Backend here) {
    SplitCatalogs split = here.catalogs().split();
    return ids.stream().filter(id -> split.itemOn(shard, call.key("id", id)) == null).toList();
  }

  private static String target(Call call) {
    return "/api/catalogs/" + Peers.escape(call.catalog()) + PATH;
  }

  private static byte[] question(List<String> ids) {
    return Call.bytes(Map.of("ids", ids));
  }

  private static MissingItems read(JsonNode answer) throws IOException {
    return Call.JSON.treeToValue(answer, MissingItems.class);
  }
}
