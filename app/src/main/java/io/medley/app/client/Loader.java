package io.medley.app.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackHeaders;
import io.medley.schemas.Impression;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.tables.FeedbackSource;
import io.medley.tables.FeedbackSummary;
import io.medley.tables.FileOptions;
import io.medley.tables.ImpressionFile;
import io.medley.tables.ItemSource;
import io.medley.tables.Printable;
import io.medley.tables.Progress;
import io.medley.tables.ReadCounts;
import io.medley.topology.Conversions;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;

/** Loads a source into a catalogue in two passes, so that a bad row stops it before it sends. */
public final class Loader {
  private static final Item BARE = Records.withDefaults(Item.class);
  private static final Header BACKFILL = new RecordHeader(FeedbackHeaders.BACKFILL, new byte[0]);
  private static final String LOAD_AGAIN = "load the file again once it runs";

  private final ItemSource source;
  private final String catalog;
  private final PrintWriter notes;
  private final FeedbackSummary summary = new FeedbackSummary();
  private boolean following;
  private long sent;
  private boolean onlyIds = true;

  /** Reads nothing yet; whatever the user should know goes to the notes. */
  public Loader(ItemSource source, String catalog, PrintWriter notes) {
    this.source = source;
    this.catalog = catalog;
    this.notes = notes;
  }

  /** The first pass: checks every item as the service will, and shows each to the observer. */
  public ReadCounts check(BiConsumer<Key, Item> observer) {
    ReadCounts tally;
    try (Progress progress = Progress.bar("checking")) {
      tally = source.read(progress, (id, item) -> observer.accept(checked(id, item), item));
    }
    tally.warnings().forEach(this::warn);
    if (tally.count() == 0) {
      throw new IllegalArgumentException("there are no items to load");
    }
    return tally;
  }

  /** The first pass over the ratings, after that over the items; as {@link #check} for those. */
  public ReadCounts checkRatings(BiConsumer<String, Feedback> observer) {
    FeedbackSource ratings = source.feedback().orElse(null);
    if (ratings == null) {
      return new ReadCounts(0, 0, List.of());
    }
    ReadCounts tally;
    try (Progress progress = Progress.bar("checking ratings")) {
      tally =
          ratings.read(
              progress,
              (user, feedback) -> {
                checkRating(user, feedback);
                observer.accept(user, feedback);
              });
    }
    // Where the items are read from the feedback, the first pass has said all this.
    if (!ratings.description().equals(source.description())) {
      notes.println(ratings.description());
      tally.warnings().forEach(this::warn);
    }
    return tally;
  }

  /** Says what the checked feedback will count for under the catalogue's rules. */
  void describeFeedback(FeedbackRules rules) {
    notes.println(summary.describe(rules));
    summary.warnings(rules).forEach(this::warn);
  }

  /** Whether the checked items are no more than the ids that the ratings name. */
  boolean isRatingsAlone() {
    return onlyIds && source.feedback().isPresent();
  }

  /** Whether the catalogue has items that are more than ids, and that bare ones would overwrite. */
  boolean findsDescribedItems(Client client) {
    return new StoredItems(client, catalog)
        .read(item -> !item.equals(BARE), () -> false)
        .values()
        .containsValue(true);
  }

  /** Whether the first item, which goes alone, has been followed by another. */
  boolean isPastTheFirstItem() {
    return sent > 1;
  }

  /** The second pass over the ratings; as {@link #send} for items. */
  public long sendRatings(Client client, boolean wait, BooleanSupplier stopped) {
    FeedbackSource ratings = source.feedback().orElse(null);
    if (ratings == null) {
      return 0;
    }
    AtomicLong count = new AtomicLong();
    try (TopicWriter<Feedback> writer = client.feedbackWriter();
        ServiceProgress service = client.progressOfFeedback()) {
      following = wait && service.follow();
      try (Progress progress = Progress.bar("loading ratings")) {
        ReadCounts rows =
            ratings.read(
                progress,
                (user, feedback) -> {
                  cancelIf(stopped);
                  writer.send(new Key(catalog, user).toString(), feedback, BACKFILL);
                  service.keepPace();
                  count.incrementAndGet();
                });
        // Many repeats of one event may have gone as one record.
        count.set(rows.count());
      } catch (CancellationException e) {
        writer.flush();
        return count.get();
      }
      confirm(
          writer,
          service,
          "the other ratings are loaded",
          "everything is sent, so do not load it again");
      noteIfUnseen(wait, "ratings");
    }
    return count.get();
  }

  /** Reads a table of impressions, and checks them as the service will. */
  List<ImpressionFile.Shown> checkImpressions(Path file, FileOptions options) {
    List<ImpressionFile.Shown> lists = ImpressionFile.read(file, options, notes::println);
    lists.forEach(
        list -> Conversions.shownList(new Key(catalog, list.user()), list.impression(), 0));
    return lists;
  }

  /** Sends those with their clicks; as {@link #send} for items. */
  void sendImpressions(List<ImpressionFile.Shown> lists, Client client, boolean wait) {
    try (TopicWriter<Impression> shown = client.impressionWriter();
        TopicWriter<Feedback> clicks = client.feedbackWriter();
        ServiceProgress service = client.progressOfImpressions()) {
      following = wait && service.follow();
      Map<ImpressionFile.Shown, Integer> copies = new HashMap<>();
      for (ImpressionFile.Shown list : lists) {
        Key user = new Key(catalog, list.user());
        // Equal lists without a time each count, but only in their first load.
        byte[] copy =
            copies
                .merge(
                    new ImpressionFile.Shown(list.user(), list.impression(), List.of()),
                    1,
                    Integer::sum)
                .toString()
                .getBytes(UTF_8);
        shown.send(
            user.toString(), list.impression(), new RecordHeader(FeedbackHeaders.BACKFILL, copy));
        list.clicks().forEach(click -> clicks.send(user.toString(), click, BACKFILL));
      }
      clicks.flush();
      confirm(
          shown,
          service,
          "the other impressions are loaded",
          "everything is sent, so do not load it again");
      noteIfUnseen(wait, "impressions");
    }
    notes.printf(Locale.ROOT, "sent %,d impressions with their clicks%n", lists.size());
  }

  /** In words, how much was loaded. */
  public static String summary(long items, long ratings) {
    String ofItems = String.format(Locale.ROOT, "%,d item%s", items, items == 1 ? "" : "s");
    String ofRatings = String.format(Locale.ROOT, "%,d rating%s", ratings, ratings == 1 ? "" : "s");
    if (ratings == 0) {
      return ofItems;
    }
    return items == 0 ? ofRatings : ofItems + " and " + ofRatings;
  }

  /**
   * The second pass: sends every item, and returns how many that was.
   *
   * @param wait whether to wait until a running service has the items, and report what it refuses
   * @param stopped once true, the remaining items are left out
   */
  public long send(Client client, boolean wait, BooleanSupplier stopped) {
    return send(source, client, wait, stopped);
  }

  /** Sends the checked items with features that would have been too slow to make twice. */
  long send(ItemSource embedded, Client client, boolean wait, BooleanSupplier stopped) {
    try (TopicWriter<Item> writer = client.itemWriter();
        ServiceProgress service = client.progressOfItems()) {
      following = wait && service.follow();
      try (Progress progress = Progress.bar("loading")) {
        embedded.read(
            progress,
            (id, item) -> {
              cancelIf(stopped);
              sendOne(new Key(catalog, id), item, writer, service);
            });
      } catch (CancellationException e) {
        writer.flush();
        return sent;
      }
      confirm(writer, service, "the other items are loaded", LOAD_AGAIN);
      noteIfUnseen(wait, "items");
      return sent;
    }
  }

  private void sendOne(Key key, Item item, TopicWriter<Item> writer, ServiceProgress service) {
    writer.send(key, item);
    service.keepPace();
    // The first goes alone: a catalogue of another dimension would refuse every one.
    if (++sent == 1) {
      confirm(
          writer,
          service,
          "nothing is loaded. Choose another --catalog, or empty this one first",
          LOAD_AGAIN);
    }
  }

  private static void cancelIf(BooleanSupplier stopped) {
    if (stopped.getAsBoolean()) {
      throw new CancellationException();
    }
  }

  /**
   * Waits until the service has what was sent.
   *
   * @param ifRefused ends the message if it refused something
   * @param ifStalled ends the message if it stops making progress
   */
  private void confirm(
      TopicWriter<?> writer, ServiceProgress service, String ifRefused, String ifStalled) {
    writer.flush();
    try {
      if (following) {
        service.awaitHandled();
      }
    } catch (TimeoutException e) {
      throw new KafkaException(
          e.getMessage()
              + ". Kafka keeps them, and the service's log says what holds it up; "
              + ifStalled,
          e);
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
    String refusals = service.refusals(catalog).orElse(null);
    if (refusals != null) {
      throw new IllegalArgumentException(refusals + "; " + ifRefused);
    }
  }

  private void noteIfUnseen(boolean wait, String what) {
    if (wait && !following) {
      notes.println("Kafka has the " + what + ", but no service was seen to take them in yet");
    }
  }

  private void warn(String warning) {
    notes.println("warning: " + warning);
  }

  private void checkRating(String user, Feedback feedback) {
    try {
      summary.add(Conversions.reaction(new Key(catalog, user), feedback, 0));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "user " + Printable.quoted(user) + ": " + e.getMessage(), e);
    }
  }

  private Key checked(String id, Item item) {
    onlyIds &= item.equals(BARE);

    try {
      Conversions.catalogItem(id, item);
      return new Key(catalog, id);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("item " + Printable.quoted(id) + ": " + e.getMessage(), e);
    }
  }
}
