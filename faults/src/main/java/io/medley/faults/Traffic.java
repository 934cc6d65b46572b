package io.medley.faults;

import io.medley.schemas.Features;
import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import java.nio.ByteBuffer;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Seeded updates, deletions, feed changes and feedback. Each catalogue also has a clock: an item
 * whose title ends with the time at which it was sent, and a feed that shows that item alone.
 */
final class Traffic implements AutoCloseable {
  /** Its items have no features, so Medley learns them. */
  static final String LEARNED = "songs";

  /** At least one for each shard. */
  static final List<String> CATALOGS = List.of("books", "games", "films", LEARNED);

  /** These are split, and then moved between shards again and again. */
  static final List<String> SPLIT = List.of("books", "films", LEARNED);

  /** A catalogue that stands still, and is large enough for a solve to take a while. */
  static final String ARCHIVE = "archive";

  static final String CLOCK = "clock";
  static final int TICKS_PER_SECOND = 4;

  private static final int IDS = 120;
  private static final int ARCHIVE_IDS = 2_000;
  private static final int USERS = 6;
  private static final int DIMENSION = 16;
  private static final List<String> LABELS = List.of("a", "b", "c", "d", "e", "f");
  private static final List<String> OBJECTIVES =
      List.of("balanced", "graph-cut", "facility-location");

  private final Sender sender;
  private final Random random;
  private final int updatesPerTick;
  private final Set<Key> present = new HashSet<>();
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private @Nullable Future<?> ticking;
  private long serial;
  private long lastTime;
  private boolean resendsOldRatings;

  Traffic(Sender sender, long seed, int updatesPerTick) {
    this.sender = sender;
    this.random = new Random(seed);
    this.updatesPerTick = updatesPerTick;
  }

  /** Fills the catalogues, defines the feeds, and then keeps changing both. */
  synchronized void start() {
    for (int id = 0; id < ARCHIVE_IDS; id++) {
      put(new Key(ARCHIVE, "i" + id));
    }
    for (String catalog : CATALOGS) {
      for (int id = 0; id < IDS; id++) {
        put(new Key(catalog, "i" + id));
      }
      OBJECTIVES.forEach(objective -> define(catalog, objective));
      Feed personal = feed(5, 2);
      personal.setPersonal(true);
      sender.feed(new Key(catalog, "personal"), personal);
      Feed clock = feed(1, 1);
      clock.setPin(List.of(CLOCK));
      clock.setInterval("100ms");
      sender.feed(new Key(catalog, CLOCK), clock);
    }
    ticking =
        timer.scheduleWithFixedDelay(this::tick, 0, 1000 / TICKS_PER_SECOND, TimeUnit.MILLISECONDS);
  }

  /** From now on, old ratings follow each erasure. The last release would take them in. */
  synchronized void resendOldRatings() {
    resendsOldRatings = true;
  }

  /** Defines a new feed that is slow to select, and returns its key. */
  synchronized Key slowFeed() {
    Key key = new Key(ARCHIVE, "slow" + ++serial);
    Feed feed = feed(60, 20);
    feed.setObjective("facility-location");
    sender.feed(key, feed);
    return key;
  }

  /** Sends the archive more than its store holds in memory, so that it must write to the disk. */
  synchronized void overflowWriteBuffers() {
    for (int id = 0; id < 100; id++) {
      byte[] thumbnail = new byte[100_000];
      random.nextBytes(thumbnail);
      Item item = item(ARCHIVE);
      item.setThumbnail(ByteBuffer.wrap(thumbnail));
      sender.item(new Key(ARCHIVE, "i" + id), item);
    }
  }

  synchronized void spoilOne() {
    sender.spoiledItem(new Key(ARCHIVE, "spoiled" + ++serial), item(ARCHIVE));
  }

  /** A new version of an item, with a title of its own. */
  synchronized Item item(String catalog) {
    float[] features = new float[catalog.equals(LEARNED) ? 0 : DIMENSION];
    for (int i = 0; i < features.length; i++) {
      features[i] = (float) (random.nextGaussian() + 0.3);
    }
    Item item = Records.withDefaults(Item.class);
    item.setTitle("update " + ++serial);
    item.setLabels(Stream.of(pick(LABELS), pick(LABELS)).distinct().toList());
    item.setFeatures(Features.of(features));
    item.setScore(random.nextInt(1000) / 8.0);
    return item;
  }

  /** When the clock with this title was sent, in milliseconds since 1970. */
  static long sentAt(String title) {
    return Long.parseLong(title.substring(title.lastIndexOf(' ') + 1));
  }

  /** Returns when nothing more is sent, and all that was is in the ledger. */
  void stop() throws InterruptedException {
    if (ticking != null && ticking.isDone()) {
      throw new IllegalStateException("the traffic stopped before the end of the run");
    }
    timer.shutdown();
    timer.awaitTermination(Stack.LONGEST_WAIT.toSeconds(), TimeUnit.SECONDS);
    sender.flush();
  }

  @Override
  public void close() {
    timer.shutdownNow();
  }

  private synchronized void tick() {
    for (int i = 0; i < updatesPerTick; i++) {
      Key key = new Key(pick(CATALOGS), "i" + random.nextInt(IDS));
      if (random.nextInt(5) == 0 && present.remove(key)) {
        sender.item(key, null);
      } else {
        put(key);
      }
    }
    for (int i = 0; i < updatesPerTick / 4; i++) {
      react();
    }
    if (random.nextInt(8) == 0) {
      define(pick(CATALOGS), pick(OBJECTIVES));
    }
    for (String catalog : CATALOGS) {
      Item clock = item(catalog);
      clock.setTitle(clock.getTitle() + " at " + System.currentTimeMillis());
      sender.item(new Key(catalog, CLOCK), clock);
    }
  }

  private void react() {
    Key user = new Key(pick(CATALOGS), "u" + random.nextInt(USERS));
    if (random.nextInt(25) == 0) {
      erase(user);
    } else {
      // Half of the catalogue stays unseen, however long the run.
      sender.feedback(user, rating(random.nextInt(IDS / 2)));
    }
  }

  private void erase(Key user) {
    // It may overtake the user's other ratings, so it is of an item that they do not rate.
    Feedback late = rating(IDS - 1);
    List<Feedback> history = sender.erase(user, nextTime());
    if (resendsOldRatings) {
      sender.late(user, late);
      history.forEach(rating -> sender.unrecorded(user, rating));
    }
  }

  /** Each rating is unique, since Medley rightly ignores one that it has already. */
  private Feedback rating(int item) {
    double stars = 1 + 4 * random.nextDouble();
    return new Feedback(
        "i" + item, FeedbackKind.RATING, stars, nextTime(), null, null, false, null);
  }

  /** It stays a little behind the clock, so that no time is in the future. */
  private long nextTime() {
    lastTime = Math.max(lastTime + 1, System.currentTimeMillis() - 200);
    return lastTime;
  }

  private void put(Key key) {
    present.add(key);
    sender.item(key, item(key.catalog()));
  }

  /** A feed's limits stay as they are, so that each of its sets can be checked against them. */
  private void define(String catalog, String objective) {
    Feed feed = feed(8, 2);
    feed.setObjective(objective);
    feed.setSeed(random.nextInt(1000));
    sender.feed(new Key(catalog, objective), feed);
  }

  private static Feed feed(int size, int perLabel) {
    Feed feed = Records.withDefaults(Feed.class);
    feed.setSize(size);
    feed.setLimits(Map.of("*", perLabel));
    return feed;
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
