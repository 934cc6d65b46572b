package io.medley.server.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.medley.server.transport.Call;
import io.medley.server.transport.Refusal;
import java.time.Duration;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a write that a client sends again: by its {@code Idempotency-Key} or, without one, by
 * being the very request that Kafka did not confirm, on any instance. It keeps hashes, and nobody's
 * name.
 */
final class RecentWrites {
  private static final int MOST_REMEMBERED = 50_000;

  /** Tells the other instances of a request without a key. */
  interface Others {
    /** The key is the one that was made up for it, or null once Kafka has confirmed it. */
    void tell(Call call, UUID request, @Nullable String key);
  }

  /** What all attempts at one write share. */
  static final class Write {
    /** When the first attempt arrived, in milliseconds since 1970. */
    final long arrivedAt;

    /** The same on every instance that is given the same {@code Idempotency-Key}. */
    final UUID id;

    /** Of the feed or the settings that it leaves. Whoever makes its records sets it. */
    volatile @Nullable String etag;

    /** Null until Kafka has confirmed an attempt. */
    volatile Writes.@Nullable Receipt receipt;

    private volatile boolean mayHaveArrived;

    /** Whether the other instances may still expect its request to be repeated without a key. */
    private volatile boolean expected;

    /** The hash of the request, if its client gave a key. */
    private final @Nullable UUID request;

    /** The key that was made up for it, if its client gave none. */
    private final @Nullable String ownKey;

    private Write(UUID id, @Nullable UUID request, @Nullable String ownKey, long arrivedAt) {
      this.arrivedAt = arrivedAt;
      this.id = id;
      this.request = request;
      this.ownKey = ownKey;
    }
  }

  /** A request without a key that may have reached Kafka, and the key that was made up for it. */
  private record Unconfirmed(String key, long arrivedAt) {}

  private final Others others;
  private final Cache<UUID, Write> byKey = newCache(Duration.ofDays(1));

  /** Briefly, since an equal request that comes much later is more likely a new one. */
  private final Cache<UUID, Unconfirmed> unconfirmedByRequest = newCache(Duration.ofMinutes(5));

  RecentWrites(Others others) {
    this.others = others;
  }

  /** Takes what another instance has {@linkplain Others#tell told}. */
  void hear(UUID request, @Nullable String key) {
    if (key == null) {
      unconfirmedByRequest.invalidate(request);
    } else {
      unconfirmedByRequest.put(request, new Unconfirmed(key, System.currentTimeMillis()));
    }
  }

  /** The write that the call is an attempt at. Refuses a key that another request has used. */
  Write of(Call call) {
    String key = call.http.header(Call.IDEMPOTENCY_KEY);
    if (key == null) {
      Unconfirmed repeated =
          unconfirmedByRequest.asMap().isEmpty()
              ? null
              : unconfirmedByRequest.asMap().remove(hashOfRequest(call));
      if (repeated == null) {
        return withOwnKey(call);
      }
      Write write =
          new Write(idOf(call, repeated.key()), null, repeated.key(), repeated.arrivedAt());
      write.mayHaveArrived = true;
      write.expected = true;
      return write;
    } else if (!key.matches("[ -~]{1,255}")) {
      throw Refusal.bad(
          Call.IDEMPOTENCY_KEY, Call.IDEMPOTENCY_KEY + " must be 1 to 255 ASCII characters");
    }
    UUID request = hashOfRequest(call);
    Unconfirmed earlier = unconfirmedByRequest.getIfPresent(request);
    boolean expected =
        earlier != null
            && earlier.key().equals(key)
            && unconfirmedByRequest.asMap().remove(request, earlier);
    Write write =
        byKey.get(idOf(call, key), id -> new Write(id, request, null, System.currentTimeMillis()));
    if (!request.equals(write.request)) {
      throw new Refusal(
          422,
          Call.IDEMPOTENCY_KEY,
          "this " + Call.IDEMPOTENCY_KEY + " came with another request; give each write its own");
    }
    write.expected |= expected;
    return write;
  }

  /**
   * Notes that an attempt may have reached Kafka, and returns the words that say how to repeat it.
   */
  String unconfirmed(Call call, Write write) {
    write.mayHaveArrived = true;
    if (write.ownKey == null) {
      return "it is safe to repeat with the same " + Call.IDEMPOTENCY_KEY;
    }
    UUID request = hashOfRequest(call);
    unconfirmedByRequest.put(request, new Unconfirmed(write.ownKey, write.arrivedAt));
    others.tell(call, request, write.ownKey);
    return "it is safe to repeat with the header %s: %s"
        .formatted(Call.IDEMPOTENCY_KEY, write.ownKey);
  }

  /** Notes that Kafka has the write, so that an equal request is from now on a new one. */
  void confirmed(Call call, Write write) {
    if (write.expected) {
      write.expected = false;
      others.tell(call, hashOfRequest(call), null);
    }
  }

  /** Notes that an attempt sent nothing. If none has, its key is free for a corrected request. */
  void refused(Call call, Write write) {
    if (write.mayHaveArrived) {
      unconfirmed(call, write);
    } else {
      byKey.invalidate(write.id);
    }
  }

  private static Write withOwnKey(Call call) {
    ThreadLocalRandom random = ThreadLocalRandom.current();
    String key = new UUID(random.nextLong(), random.nextLong()).toString();
    return new Write(idOf(call, key), null, key, System.currentTimeMillis());
  }

  private static UUID idOf(Call call, String key) {
    return hash(route(call) + " " + key);
  }

  private static UUID hashOfRequest(Call call) {
    String query = Objects.requireNonNullElse(call.http.queryString(), "");
    return hash(
        route(call)
            + " "
            + query.replaceAll("(^|&)wait=\\w*", "")
            + " "
            + UUID.nameUUIDFromBytes(call.body().bytes()));
  }

  private static String route(Call call) {
    return call.http.method() + " " + call.http.path();
  }

  private static UUID hash(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8));
  }

  private static <V> Cache<UUID, V> newCache(Duration life) {
    return Caffeine.newBuilder().maximumSize(MOST_REMEMBERED).expireAfterWrite(life).build();
  }
}
