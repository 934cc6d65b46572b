package io.medley.server.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.server.published.DeadLetter;
import io.medley.server.published.OutputFollower;
import io.medley.server.published.Published;
import io.medley.server.published.SelectionKey;
import io.medley.server.published.SelectionStore;
import io.medley.server.transport.Call;
import io.medley.server.transport.ConcurrencyLimit;
import io.medley.server.transport.EventStream;
import io.medley.server.transport.Listing;
import io.medley.solvers.Internal;
import jakarta.servlet.ServletOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Server-sent events: the current sets, and then each change. */
@Internal
public final class EventBroadcaster implements OutputFollower.Subscribers, AutoCloseable {
  private static final byte[] HELLO = "retry: 1000\n\n".getBytes(UTF_8);

  // Only a write shows that a client has gone, and proxies drop a connection that is silent.
  private static final byte[] HEARTBEAT = ":\n\n".getBytes(UTF_8);
  private static final long HEARTBEAT_SECONDS = 2;

  private static final long DRAIN_POLL_MILLIS = 20;

  private record Subscription(
      @Nullable String catalog, @Nullable String feed, @Nullable String user) {
    boolean takes(SelectionKey key) {
      return (catalog == null || catalog.equals(key.catalog()))
          && (feed == null || feed.equals(key.feed()))
          && (key.user() == null || key.user().equals(user));
    }

    boolean takes(DeadLetter letter) {
      return feed == null && (catalog == null || letter.key().startsWith(catalog + "/"));
    }
  }

  private final Map<EventStream, Subscription> streams = new ConcurrentHashMap<>();
  private final ConcurrencyLimit concurrency;
  private final ScheduledExecutorService timer =
      Executors.newSingleThreadScheduledExecutor(
          beat -> {
            Thread thread = new Thread(beat, "medley-events");
            thread.setDaemon(true);
            return thread;
          });

  @SuppressWarnings("FutureReturnValueIgnored") // It runs until the executor is shut down.
  public EventBroadcaster(int most) {
    concurrency =
        new ConcurrencyLimit(
            most, "this instance serves at most " + most + " event streams (http.max.streams)");
    timer.scheduleWithFixedDelay(
        () -> broadcast(filter -> true, () -> HEARTBEAT),
        HEARTBEAT_SECONDS,
        HEARTBEAT_SECONDS,
        TimeUnit.SECONDS);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The stream's end cannot fail.
  void subscribe(Call call, Backend here) throws IOException {
    OutputFollower mirror = here.published();
    Subscription filter =
        new Subscription(
            call.querySegment("catalog"), call.querySegment("feed"), call.query("user"));
    ServletOutputStream out = call.http.res().getOutputStream();
    EventStream stream = new EventStream(call.connection()::close);
    ConcurrencyLimit.Permit permit = concurrency.acquire();
    stream.ended.thenRun(
        () -> {
          streams.remove(stream);
          permit.close();
        });
    stream.send(HELLO);
    try {
      mirror.betweenChanges(
          () -> {
            sendCurrent(stream, filter, here, "");
            streams.put(stream, filter);
          });
    } catch (RuntimeException e) {
      stream.ended.complete(true);
      throw e;
    }
    call.http.contentType(EventStream.MEDIA_TYPE).header("X-Accel-Buffering", "no");
    call.http.future(
        () -> {
          stream.open(out);
          return stream.ended;
        });
  }

  /** The number of open streams. */
  public int count() {
    return streams.size();
  }

  @Override
  public void selection(SelectionKey key, @Nullable Published set) {
    broadcast(
        filter -> filter.takes(key),
        () -> set == null ? event("deleted", Call.bytes(key)) : event("selection", set.json()));
  }

  @Override
  public void deadLetter(DeadLetter letter) {
    broadcast(filter -> filter.takes(letter), () -> event("dead-letter", Call.bytes(letter)));
  }

  @Override
  public void close() {
    timer.shutdownNow();
    streams.keySet().forEach(EventStream::end);
  }

  private void broadcast(Predicate<Subscription> wanted, Supplier<byte[]> event) {
    byte[] shared = null;
    for (Map.Entry<EventStream, Subscription> stream : streams.entrySet()) {
      if (wanted.test(stream.getValue())) {
        shared = shared == null ? event.get() : shared;
        stream.getKey().send(shared);
      }
    }
  }

  /**
   * Sends the current sets whose keys follow {@code after}, a few MiB at a time so that they never
   * fill the stream's queue. Call it between changes.
   */
  private void sendCurrent(EventStream stream, Subscription filter, Backend here, String after) {
    OutputFollower mirror = here.mirror();
    SelectionStore store = mirror.store();
    String prefix = filter.catalog() == null ? "" : filter.catalog() + "/";
    AtomicLong room = new AtomicLong(Listing.MOST_BYTES);
    store.shared(
        prefix,
        after,
        (name, shared) -> {
          SelectionKey key = SelectionKey.parse(prefix + name);
          if (key != null && filter.takes(key)) {
            SelectionKey personal = new SelectionKey(key.catalog(), key.feed(), filter.user());
            Published own = filter.user() == null ? null : StoredSetCheck.current(here, personal);
            for (Published set : new Published[] {shared, own}) {
              if (set != null) {
                stream.send(event("selection", set.json()));
                room.addAndGet(-set.json().length);
              }
            }
          }
          if (room.get() <= 0) {
            whenDrained(
                stream, () -> mirror.betweenChanges(() -> sendCurrent(stream, filter, here, name)));
          }
          return room.get() > 0;
        });
  }

  /** Runs the step once the client has taken all its events. A step that fails ends the stream. */
  @SuppressWarnings("FutureReturnValueIgnored")
  private void whenDrained(EventStream stream, Runnable step) {
    Runnable look =
        () -> {
          try {
            if (stream.isDrained()) {
              step.run();
            } else if (!stream.ended.isDone()) {
              whenDrained(stream, step);
            }
          } catch (RuntimeException stopping) {
            stream.end();
          }
        };
    timer.schedule(look, DRAIN_POLL_MILLIS, TimeUnit.MILLISECONDS);
  }

  private static byte[] event(String name, byte[] json) {
    byte[] head = ("event: " + name + "\ndata: ").getBytes(UTF_8);
    return ByteBuffer.allocate(head.length + json.length + 2)
        .put(head)
        .put(json)
        .put((byte) '\n')
        .put((byte) '\n')
        .array();
  }
}
