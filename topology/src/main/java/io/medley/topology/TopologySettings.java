package io.medley.topology;

import io.medley.embedders.Embedders;
import io.medley.schemas.Durations;
import io.medley.schemas.Text;
import io.medley.schemas.Topics;
import io.medley.solvers.Internal;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.limits.MemoryBudget;
import io.medley.solvers.personal.History;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.LongSupplier;

/** The topology's own settings, checked, and the Kafka and registry properties beside them. */
public final class TopologySettings {
  /** What stands before the dot in each topic's name. */
  public static final String TOPIC_PREFIX = "topic.prefix";

  /** The shards that catalogues are spread over, and the partitions of new topics. */
  public static final String PARTITIONS = "partitions";

  /** Above this many items, sums over a catalogue run over a sample of this size. */
  public static final String AUDIENCE_LIMIT = "audience.limit";

  /** How many selections are worked on at once. */
  public static final String SOLVER_THREADS = "solver.threads";

  /** How long one selection may take. */
  public static final String SOLVER_TIMEOUT = "solver.timeout";

  /** The mebibytes of cache and write buffers that all RocksDB stores share. */
  public static final String STORE_MEMORY_MB = "store.memory.mb";

  /** The largest item, feed, selection or dead letter, with its key and headers. */
  public static final String MAX_RECORD_BYTES = "max.record.bytes";

  /** The most items in one user's history. */
  public static final String HISTORY_LIMIT = "history.limit";

  /** The longest that new feedback waits to be learned from; much of it is learned sooner. */
  public static final String LEARNING_INTERVAL = "learning.interval";

  /** The longest that a slight change to a catalogue waits to reach the sets of idle users. */
  public static final String PERSONAL_REFRESH = "personal.refresh";

  /** How many items are embedded at once. */
  public static final String EMBED_THREADS = "embed.threads";

  /**
   * The ONNX models that a catalogue's settings may name: {@code NAME=FILE}, with commas between.
   */
  public static final String EMBED_MODELS = "embed.models";

  /** The longest that a record of an erased user stays in Medley's topics and on its disks. */
  public static final String ERASURE_DEADLINE = "erasure.deadline";

  /** The names of all of the above. */
  public static final Set<String> NAMES =
      Set.of(
          TOPIC_PREFIX,
          PARTITIONS,
          AUDIENCE_LIMIT,
          SOLVER_THREADS,
          SOLVER_TIMEOUT,
          STORE_MEMORY_MB,
          MAX_RECORD_BYTES,
          HISTORY_LIMIT,
          LEARNING_INTERVAL,
          EMBED_THREADS,
          EMBED_MODELS,
          ERASURE_DEADLINE,
          PERSONAL_REFRESH);

  private final Map<String, Object> given;
  private final Topics topics;
  private final int partitions;
  private final int audienceLimit;
  final int solverThreads;
  private final Duration solverTimeout;
  final long storeMemoryBytes;
  private final int maxRecordBytes;
  private final int historyLimit;
  private final Duration learningInterval;
  private final Duration personalRefresh;
  private final int embedThreads;
  private final Map<String, String> embedModels;
  private final Retention retention;

  private final MemoryBudget memory;
  private final LongSupplier nanoClock;

  private TopologySettings(Map<String, ?> config, MemoryBudget memory, LongSupplier nanoClock) {
    this.memory = memory;
    this.nanoClock = nanoClock;
    given = new HashMap<>(config);
    topics = new Topics(text(TOPIC_PREFIX, Topics.DEFAULT.prefix()));
    partitions = number(PARTITIONS, 4, 1, 10_000);
    audienceLimit = number(AUDIENCE_LIMIT, Catalog.DEFAULT_AUDIENCE_LIMIT, 1, Integer.MAX_VALUE);
    solverThreads = number(SOLVER_THREADS, Runtime.getRuntime().availableProcessors(), 1, 4_096);
    solverTimeout = duration(SOLVER_TIMEOUT, "10m");
    storeMemoryBytes = (long) number(STORE_MEMORY_MB, 128, 16, 1 << 20) << 20;
    maxRecordBytes = number(MAX_RECORD_BYTES, 1_000_000, 50_000, 100_000_000);
    historyLimit = number(HISTORY_LIMIT, History.DEFAULT_LIMIT, 1, 100_000);
    learningInterval = duration(LEARNING_INTERVAL, "1m");
    personalRefresh = duration(PERSONAL_REFRESH, "1h");
    embedThreads = number(EMBED_THREADS, Runtime.getRuntime().availableProcessors(), 1, 4_096);
    retention =
        new Retention(duration(ERASURE_DEADLINE, Durations.format(Retention.DEFAULT.deadline())));
    embedModels = modelFiles(text(EMBED_MODELS, ""));
  }

  /**
   * Reads the {@link #NAMES}; all other entries go to Kafka Streams and to the serdes.
   *
   * @throws IllegalArgumentException naming a bad setting
   */
  public static TopologySettings from(Map<String, ?> config) {
    return from(config, MemoryBudget.PROCESS, System::nanoTime);
  }

  /** The same, with a heap and a clock other than the process's. */
  @Internal
  public static TopologySettings from(
      Map<String, ?> config, MemoryBudget memory, LongSupplier nanoClock) {
    return new TopologySettings(config, memory, nanoClock);
  }

  /** What says whether more may be taken in. */
  @Internal
  public MemoryBudget memory() {
    return memory;
  }

  /** What times the stream threads' own work. */
  @Internal
  public LongSupplier nanoClock() {
    return nanoClock;
  }

  /** The names of the topics. */
  public Topics topics() {
    return topics;
  }

  /** The value of {@link #PARTITIONS}. */
  public int partitions() {
    return partitions;
  }

  /** The value of {@link #AUDIENCE_LIMIT}. */
  public int audienceLimit() {
    return audienceLimit;
  }

  /** The value of {@link #MAX_RECORD_BYTES}. */
  public int maxRecordBytes() {
    return maxRecordBytes;
  }

  /** The value of {@link #SOLVER_TIMEOUT}. */
  @Internal
  public Duration solverTimeout() {
    return solverTimeout;
  }

  /** The value of {@link #HISTORY_LIMIT}. */
  @Internal
  public int historyLimit() {
    return historyLimit;
  }

  /** The value of {@link #LEARNING_INTERVAL}. */
  @Internal
  public Duration learningInterval() {
    return learningInterval;
  }

  /** The value of {@link #PERSONAL_REFRESH}. */
  @Internal
  public Duration personalRefresh() {
    return personalRefresh;
  }

  /** What follows from {@link #ERASURE_DEADLINE}. */
  @Internal
  public Retention retention() {
    return retention;
  }

  /** The value of {@link #EMBED_THREADS}. */
  @Internal
  public int embedThreads() {
    return embedThreads;
  }

  /** The file of each model in {@link #EMBED_MODELS}, by its name. */
  @Internal
  public Map<String, String> embedModels() {
    return embedModels;
  }

  /**
   * The largest record on an internal topic. It holds the original record and its Avro form, which
   * can be twice as large as JSON: a feature written as "0," takes four bytes.
   */
  @Internal
  public int internalRecordBytes() {
    return 4 * maxRecordBytes;
  }

  /** A copy of the entries that are not the topology's own. */
  @Internal
  public Map<String, Object> passedThrough() {
    Map<String, Object> others = new HashMap<>(given);
    others.keySet().removeAll(NAMES);
    return others;
  }

  private String text(String name, String otherwise) {
    return given.getOrDefault(name, otherwise).toString().strip();
  }

  private int number(String name, int otherwise, int least, int most) {
    String text = text(name, Integer.toString(otherwise));
    long value = text.matches("\\d{1,18}") ? Long.parseLong(text) : -1;
    if (value < least || value > most) {
      throw new IllegalArgumentException(
          "%s must be a whole number from %s to %s, not %s"
              .formatted(name, least, most, Text.quoted(text)));
    }
    return (int) value;
  }

  private static Map<String, String> modelFiles(String list) {
    Map<String, String> files = new HashMap<>();
    for (String entry : list.isEmpty() ? new String[0] : list.split(",", -1)) {
      String[] parts = entry.strip().split("\\s*=\\s*", 2);
      String name = parts[0];
      if (parts.length < 2 || !name.matches("[\\w-]{1,64}") || !Embedders.isModelFile(parts[1])) {
        throw new IllegalArgumentException(
            "%s takes NAME=FILE.onnx, with commas between several, not %s"
                .formatted(EMBED_MODELS, Text.quoted(entry)));
      }
      if (Embedders.NAMES.contains(name)
          || name.equals(Embedders.NONE)
          || files.put(name, parts[1]) != null) {
        throw new IllegalArgumentException(
            "%s: the name %s is taken; choose another".formatted(EMBED_MODELS, Text.quoted(name)));
      }
    }
    return Map.copyOf(files);
  }

  private Duration duration(String name, String otherwise) {
    Duration value;
    try {
      value = Durations.parse(text(name, otherwise));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(name + " " + e.getMessage(), e);
    }
    if (value.isZero()) {
      throw new IllegalArgumentException(name + " must be more than 0");
    }
    return value;
  }
}
