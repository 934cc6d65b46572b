package io.medley.app.deadletters;

import io.medley.app.client.Client;
import io.medley.app.client.ConnectionOptions;
import io.medley.app.client.Letter;
import io.medley.app.client.TopicWriter;
import io.medley.schemas.Text;
import io.medley.server.cluster.ErasureNotices;
import io.medley.server.cluster.Tail;
import io.medley.server.settings.Settings;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code medley dead-letters}. */
@Command(name = "dead-letters", description = "List the records that were refused, or replay them.")
@SuppressWarnings("NullAway.Init")
public final class DeadLettersCommand implements Callable<Integer> {
  private static final Comparator<Letter> OLDEST_FIRST =
      Comparator.comparing(
          Letter::record,
          Comparator.<ConsumerRecord<?, ?>>comparingLong(ConsumerRecord::timestamp)
              .thenComparingInt(ConsumerRecord::partition)
              .thenComparingLong(ConsumerRecord::offset));

  enum Action {
    LIST,
    REPLAY
  }

  enum Format {
    TABLE,
    JSON
  }

  @Spec CommandSpec spec;

  @Parameters(
      index = "0",
      arity = "0..1",
      paramLabel = "list|replay",
      description =
          "list (the default), or replay: send letters to their topics again, unless their keys"
              + " were written later.")
  Action action = Action.LIST;

  @Parameters(index = "1..*", paramLabel = "ID", description = "Only these letters, such as 2:17.")
  List<String> ids = new ArrayList<>();

  @Mixin Filter filter;

  @Option(names = "--last", paramLabel = "N", description = "List the newest N (default: 100).")
  @Nullable Integer last;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "List as a table (the default), or as json, with each value in Base64.")
  @Nullable Format format;

  @Option(names = "--all", description = "Replay without ids, --key or --reason.")
  boolean all;

  @Option(names = "--dry-run", description = "Say what a replay would do, and send nothing.")
  boolean dryRun;

  @Mixin ConnectionOptions connection;

  DeadLettersCommand() {}

  @Override
  public Integer call() throws IOException, InterruptedException, ExecutionException {
    checkOptions();
    Settings settings = Client.withEmbeddedAddresses(connection.settings());
    // Connecting first gives a clear error when no deployment answers.
    Client.connect(settings).close();
    if (action == Action.LIST) {
      list(settings);
    } else {
      replay(settings, checkReplay(settings));
    }
    return 0;
  }

  private void checkOptions() {
    if (action == Action.LIST && (all || dryRun)) {
      throw new IllegalArgumentException("--all and --dry-run are for 'dead-letters replay'");
    } else if (action == Action.REPLAY && (last != null || format != null)) {
      throw new IllegalArgumentException("--last and --format are for 'dead-letters list'");
    } else if (action == Action.REPLAY && !all && ids.isEmpty() && filter.isEmpty()) {
      throw new IllegalArgumentException("say what to replay: ids, --key, --reason or --all");
    } else if (last != null && last < 1) {
      throw new IllegalArgumentException("--last must be 1 or more");
    }
  }

  private void list(Settings settings) throws IOException {
    int most = last == null ? 100 : last;
    TreeSet<Letter> newest = new TreeSet<>(OLDEST_FIRST);
    AtomicLong count = new AtomicLong();
    forEachLetter(
        settings,
        letter -> {
          count.incrementAndGet();
          newest.add(letter);
          if (newest.size() > most) {
            newest.pollFirst();
          }
        });
    for (Letter letter : newest) {
      out().println(format == Format.JSON ? letter.json() : letter.line());
    }
    if (newest.isEmpty()) {
      err().println(ids.isEmpty() && filter.isEmpty() ? "no dead letters" : "no letter matches");
    } else if (count.get() > most) {
      err().println("the newest " + most + " of " + count + "; --last shows more");
    }
  }

  private ReplayCheck checkReplay(Settings settings) {
    ReplayCheck check =
        new ReplayCheck(
            settings.topics(),
            System.currentTimeMillis() - settings.topology().retention().kept().toMillis());
    forEachLetter(settings, check::add);
    for (String id : ids) {
      if (!check.ids().contains(id)) {
        throw new IllegalArgumentException(
            "no letter matches " + Text.quoted(id) + "; 'medley dead-letters' shows their ids");
      }
    }
    check.topics().forEach(topic -> read(settings, topic, check::compare));
    return check;
  }

  private void replay(Settings settings, ReplayCheck check)
      throws InterruptedException, ExecutionException {
    ByteArraySerializer bytes = new ByteArraySerializer();
    List<Future<?>> sent = new ArrayList<>();
    AtomicLong skipped = new AtomicLong();
    Producer<byte[], byte[]> producer =
        new KafkaProducer<>(TopicWriter.producerProperties(settings), bytes, bytes);
    try {
      forEachLetter(
          settings,
          letter -> {
            // A letter that came after the check is left out: it may be this replay, refused again.
            if (check.ids().contains(letter.id())) {
              Optional<String> obstacle = check.obstacleTo(letter);
              if (obstacle.isPresent()) {
                skipped.incrementAndGet();
                out().println("skipped " + letter.name() + ": " + obstacle.get());
              } else if (dryRun) {
                out().println("would replay " + letter.name());
              } else {
                sent.add(producer.send(letter.original()));
              }
            }
          });
      for (Future<?> acknowledgement : sent) {
        acknowledgement.get();
      }
    } finally {
      producer.close(Duration.ZERO);
    }
    out()
        .println(
            dryRun
                ? "a dry run: nothing was sent"
                : "replayed " + sent.size() + ", skipped " + skipped);
  }

  /** It passes over the letters of users who have been erased since. */
  private void forEachLetter(Settings settings, Consumer<Letter> action) {
    ErasureNotices notices = new ErasureNotices();
    read(settings, settings.topics().deadLetters(), notices::note);
    read(
        settings,
        settings.topics().deadLetters(),
        record -> {
          Letter letter = new Letter(record);
          if (!notices.covers(ErasureNotices.Subject.of(record), record.timestamp())
              && filter.matches(letter)
              && (ids.isEmpty() || ids.contains(letter.id()))) {
            action.accept(letter);
          }
        });
  }

  private static void read(
      Settings settings, String topic, Consumer<ConsumerRecord<byte[], byte[]>> action) {
    try (Tail tail = new Tail(settings, topic, IsolationLevel.READ_COMMITTED)) {
      tail.readToEnd(action);
    }
  }

  private PrintWriter out() {
    return spec.commandLine().getOut();
  }

  private PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
