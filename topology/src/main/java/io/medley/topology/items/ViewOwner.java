package io.medley.topology.items;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.topology.intake.CheckedRecord;
import io.medley.topology.plan.Plan.Stage;
import io.medley.topology.publish.UserUpdate;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.view.Mark;
import io.medley.topology.view.ViewKey.Kind;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The owner's part in a catalogue's view. It begins and ends the view, and writes the feeds, the
 * settings and the model to it. The items and neighbours come from each shard's {@link ItemCopier}.
 */
@Internal
public final class ViewOwner {
  private static final byte FORMAT = 1;
  private static final byte[] PRESENT = {FORMAT};

  private final String catalog;
  private final ShardContext shard;
  private final ViewWriter writer;
  private final Set<String> personalFeeds = new HashSet<>();

  private Stage stage = Stage.NONE;

  /** How many parts of the model are on the topic. */
  private int modelParts;

  private boolean embedderIsWritten;
  private @Nullable String embedder;

  /** Carries on from the stored stage. */
  public ViewOwner(String catalog, ViewWriter writer, ShardContext shard) {
    this.catalog = catalog;
    this.writer = writer;
    this.shard = shard;
    byte[] stored = shard.stores().views().get(catalog);
    if (stored != null) {
      StoredFormat.requireKnown("stage of a view", stored[0], FORMAT);
      modelParts = ByteBuffer.wrap(stored).getInt(1);
      int head = 1 + Integer.BYTES;
      stage = Stage.valueOf(new String(stored, head, stored.length - head, UTF_8));
    }
  }

  public Stage stage() {
    return stage;
  }

  public boolean hasPersonalFeed() {
    return !personalFeeds.isEmpty();
  }

  /** A view that has read it shows all changes so far; null if views are not kept up. */
  public @Nullable Mark latestMark() {
    return stage.isFed() ? writer.latestMark() : null;
  }

  /** Starts a new generation, in which nothing that was written before counts. */
  public void begin() {
    moveTo(Stage.STARTING);
    writer.put(Kind.BEGUN, "", PRESENT);
    writer.put(Kind.SETTINGS, "", shard.stores().settings().store().get(catalog));
    embedderIsWritten = false;
    changeModel(shard.stores().model(catalog).parts());
    changeRates(shard.stores().rates(catalog).parts(), 0);
    // A release that was stopped in the middle of its copy had not passed its feeds on yet.
    shard
        .stores()
        .feedsOf(catalog)
        .forEach((name, entry) -> changeFeed(name, CheckedRecord.fromBytes(entry)));
    shard.stores().formerCopies().mark(catalog, false);
  }

  /** Every shard has written all that it has. */
  public void complete() {
    moveTo(Stage.WHOLE);
    writer.put(Kind.WHOLE, "", PRESENT);
  }

  /** Instances let go of the view at once, and the shards then delete their records. */
  public void end() {
    changeModel(List.of());
    changeRates(List.of(), shard.stores().rates(catalog).parts().size());
    moveTo(Stage.ENDING);
    Stream.of(Kind.BEGUN, Kind.WHOLE, Kind.RECOUNTED, Kind.SETTINGS, Kind.EMBEDDER)
        .forEach(kind -> writer.put(kind, "", null));
    shard.stores().feedsOf(catalog).keys().forEach(name -> writer.put(Kind.FEED, name, null));
  }

  /** Every shard has deleted its records. */
  public void forget() {
    moveTo(Stage.NONE);
  }

  /** The neighbours that have been written are void, since other shards will count the pairs. */
  public void voidNeighbours() {
    putIfFed(Kind.RECOUNTED, "", PRESENT);
  }

  public void restoreFeed(String name, CheckedRecord checked) {
    if (isPersonal(checked)) {
      personalFeeds.add(name);
    }
  }

  /** A feed is new, changed or deleted. The partitions of users are told of a personal one. */
  public void changeFeed(String name, CheckedRecord checked) {
    putIfFed(Kind.FEED, name, checked.stored());
    Key key = new Key(catalog, name);
    if (isPersonal(checked)) {
      personalFeeds.add(name);
      shard
          .outbox()
          .toUsers(
              key, new UserUpdate(UserUpdate.Kind.FEED, checked.toBytes(), writer.writeMark()));
    } else if (personalFeeds.remove(name)) {
      shard.outbox().toUsers(key, new UserUpdate(UserUpdate.Kind.FEED, null));
    }
  }

  /** Passes on the stored settings. Every partition of users keeps them, view or no view. */
  public void changeSettings() {
    byte[] settings = shard.stores().settings().store().get(catalog);
    putIfFed(Kind.SETTINGS, "", settings);
    Mark mark = stage.isFed() ? writer.writeMark() : null;
    shard.toUsers(catalog, new UserUpdate(UserUpdate.Kind.SETTINGS, settings, mark));
  }

  public void changeModel(List<byte[]> parts) {
    if (stage.isFed()) {
      putParts(Kind.MODEL, parts, modelParts);
      modelParts = parts.size();
      save();
    }
  }

  /** Writes click rates in place of ones that had so many parts. */
  void changeRates(List<byte[]> parts, int formerParts) {
    putParts(Kind.RATES, parts, formerParts);
  }

  /** Writes the name of the embedder for search texts, if that has changed. */
  public void useEmbedder(@Nullable String name) {
    if (!embedderIsWritten || !Objects.equals(embedder, name)) {
      embedderIsWritten = true;
      embedder = name;
      putIfFed(Kind.EMBEDDER, "", name == null ? null : ((char) FORMAT + name).getBytes(UTF_8));
    }
  }

  private void putParts(Kind kind, List<byte[]> parts, int formerParts) {
    for (int part = 0; part < Math.max(formerParts, parts.size()); part++) {
      putIfFed(kind, Integer.toString(part), part < parts.size() ? parts.get(part) : null);
    }
  }

  private void putIfFed(Kind kind, String name, byte @Nullable [] body) {
    if (stage.isFed()) {
      writer.put(kind, name, body);
    }
  }

  private void moveTo(Stage next) {
    stage = next;
    save();
  }

  private void save() {
    byte[] name = stage.name().getBytes(UTF_8);
    byte[] stored =
        ByteBuffer.allocate(1 + Integer.BYTES + name.length)
            .put(FORMAT)
            .putInt(modelParts)
            .put(name)
            .array();
    shard.stores().views().put(catalog, stage == Stage.NONE ? null : stored);
  }

  private static boolean isPersonal(CheckedRecord checked) {
    byte[] stored = checked.stored();
    return stored != null && StoredFormat.FEED.read(stored).getPersonal();
  }
}
