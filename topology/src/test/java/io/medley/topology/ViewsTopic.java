package io.medley.topology;

import io.medley.schemas.Item;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.personal.Interactions;
import io.medley.solvers.personal.Learner;
import io.medley.topology.learning.StoredModel;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.view.Mark;
import io.medley.topology.view.ViewKey;
import io.medley.topology.view.Views;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.kafka.streams.processor.api.Record;

/** The views topic of the catalogue films, written by hand, and the instance that reads it. */
final class ViewsTopic {
  final Views views;
  boolean isRead = true;

  private final List<Record<String, byte[]>> records = new ArrayList<>();
  private final StoredModel model =
      new StoredModel(new PrefixedStore(Rig.storeInMemory("model"), "model/"));
  private final Consumer<Mark> onMark;
  private int read;

  ViewsTopic(Rig rig, Consumer<Mark> onMark) {
    this.onMark = onMark;
    views = new Views(rig.settings, rig.pool, rig.embedders);
    startAnotherInstance(0);
  }

  void stage(ViewKey.Kind kind, boolean present) {
    write(kind, "", present ? new byte[] {1} : null);
  }

  void item(String id, String json) {
    write(
        ViewKey.Kind.ITEM,
        id,
        json == null ? null : StoredFormat.ITEM.write(RecordJson.read(Rig.json(json), Item.class)));
  }

  void learn(Interactions pairs) {
    model
        .write(Learner.learn(pairs, new Catalog().snapshot()).toBytes())
        .forEach(part -> write(ViewKey.Kind.MODEL, "0", part));
  }

  int end() {
    return records.size();
  }

  void readToEnd() {
    for (; read < end(); read++) {
      views.apply(records.get(read), read);
    }
  }

  /** It reads up to this offset, and finds that part compacted. */
  void startAnotherInstance(int offset) {
    views.open(Rig.storeInMemory(Views.STORE));
    Map<String, Integer> last = new HashMap<>();
    IntStream.range(0, offset).forEach(at -> last.put(records.get(at).key(), at));
    last.values().stream().sorted().forEach(at -> views.apply(records.get(at), at));
    read = offset;
  }

  private void write(ViewKey.Kind kind, String name, byte[] body) {
    Mark mark = new Mark(0, end() + 1);
    records.add(new Record<>(new ViewKey("films", kind, name).toString(), body, 0));
    records.add(
        new Record<>(new ViewKey("films", ViewKey.Kind.MARK, "0").toString(), mark.toBytes(), 0));
    onMark.accept(mark);
    if (isRead) {
      readToEnd();
    }
  }
}
