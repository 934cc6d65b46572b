package io.medley.app.client;

import io.medley.app.files.ItemSource;
import io.medley.app.files.Printable;
import io.medley.app.files.Progress;
import io.medley.app.files.Tally;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.topology.Conversions;
import java.io.PrintWriter;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.errors.InterruptException;

/** Loads a source into a catalogue in two passes, so that a bad row stops it before it sends. */
public final class Loader {
  private final ItemSource source;
  private final String catalog;
  private final PrintWriter notes;
  private boolean following;
  private long sent;

  /** Reads nothing yet; whatever the user should know goes to the notes. */
  public Loader(ItemSource source, String catalog, PrintWriter notes) {
    this.source = source;
    this.catalog = catalog;
    this.notes = notes;
  }

  /** The first pass: checks every item as the service will, and shows each to the observer. */
  public Tally check(BiConsumer<Key, Item> observer) {
    Tally tally;
    try (Progress progress = Progress.bar("checking")) {
      tally = source.read(progress, (id, item) -> observer.accept(checked(id, item), item));
    }
    tally.warnings().forEach(notes::println);
    if (source.dimension() == 0) {
      notes.println(
          "these items have no features, so no feed can tell how alike they are; see --feature-columns and --vectors");
    }
    if (source.feedback().isPresent()) {
      notes.println("only the items are loaded, not their ratings");
    }
    if (tally.count() == 0) {
      throw new IllegalArgumentException("there are no items to load");
    }
    return tally;
  }

  /**
   * The second pass: sends every item, and returns how many that was.
   *
   * @param wait whether to wait until a running service has the items, and report what it refuses
   * @param stopped once true, the remaining items are left out
   */
  public long send(Client client, boolean wait, BooleanSupplier stopped) {
    try (TopicWriter<Item> writer = client.itemWriter();
        Intake intake = client.intake()) {
      following = wait && intake.follow();
      try (Progress progress = Progress.bar("loading")) {
        source.read(
            progress,
            (id, item) -> {
              if (stopped.getAsBoolean()) {
                throw new CancellationException();
              }
              sendOne(new Key(catalog, id), item, writer, intake);
            });
      } catch (CancellationException e) {
        writer.flush();
        return sent;
      }
      confirm(writer, intake, "the other items are loaded");
      if (wait && !following) {
        notes.println("Kafka has the items, but no service was seen to take them in yet");
      }
      return sent;
    }
  }

  private void sendOne(Key key, Item item, TopicWriter<Item> writer, Intake intake) {
    writer.send(key, item);
    // The first goes alone: a catalogue of another dimension would refuse every one.
    if (++sent == 1) {
      confirm(
          writer, intake, "nothing is loaded. Choose another --catalog, or empty this one first");
    }
  }

  private void confirm(TopicWriter<Item> writer, Intake intake, String outcome) {
    writer.flush();
    try {
      following = following && intake.awaitHandled();
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
    String refusals = intake.refusals(catalog).orElse(null);
    if (refusals != null) {
      throw new IllegalArgumentException(refusals + "; " + outcome);
    }
  }

  private Key checked(String id, Item item) {
    try {
      Conversions.catalogItem(id, item);
      return new Key(catalog, id);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("item " + Printable.quoted(id) + ": " + e.getMessage(), e);
    }
  }
}
