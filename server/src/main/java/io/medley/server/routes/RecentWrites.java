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
 * being the very request that Kafka did not confirm. It keeps hashes, and nobody's name.
 */
final class RecentWrites {
  private static final int MOST_REMEMBERED = 50_000;

  /** What all attempts at one write share. */
  static final class Write {
    /** When the first attempt arrived, in milliseconds since 1970. */
    final long arrivedAt = System.currentTimeMillis();

    /** The same on every instance that is given the same {@code Idempotency-Key}. */
    final UUID id;

    /** Of the feed or the settings that it leaves. Whoever makes its records sets it. */
    volatile @Nullable String etag;

    /** Null until Kafka has confirmed an attempt. */
    volatile Writes.@Nullable Receipt receipt;

    private volatile boolean mayHaveArrived;

    /** The hash of the request, if its client gave a key. */
    private final @Nullable UUID request;

    /** The key that was made up for it, if its client gave none. */
    private final @Nullable String ownKey;

    private Write(UUID id, @Nullable UUID request, @Nullable String ownKey) {
      this.id = id;
      this.request = request;
      this.ownKey = ownKey;
    }
  }

  private final Cache<UUID, Write> byKey = newCache(Duration.ofDays(1));

  /** Briefly, since an equal request that comes much later is more likely a new one. */
  private final Cache<UUID, Write> unconfirmedByRequest = newCache(Duration.ofMinutes(5));

  /** The write that the call is an attempt at. Refuses a key that another request has used. */
  Write of(Call call) {
    String key = call.http.header(Call.IDEMPOTENCY_KEY);
    if (key == null) {
      Write repeated =
          unconfirmedByRequest.asMap().isEmpty()
              ? null
              : unconfirmedByRequest.asMap().remove(hashOfRequest(call));
      return repeated != null ? repeated : withOwnKey(call);
    } else if (!key.matches("[ -~]{1,255}")) {
      throw Refusal.bad(
          Call.IDEMPOTENCY_KEY, Call.IDEMPOTENCY_KEY + " must be 1 to 255 ASCII characters");
    }
    UUID request = hashOfRequest(call);
    unconfirmedByRequest
        .asMap()
        .computeIfPresent(request, (same, old) -> key.equals(old.ownKey) ? null : old);
    Write write = byKey.get(idOf(call, key), id -> new Write(id, request, null));
    if (!request.equals(write.request)) {
      throw new Refusal(
          422,
          Call.IDEMPOTENCY_KEY,
          "this " + Call.IDEMPOTENCY_KEY + " came with another request; give each write its own");
    }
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
    unconfirmedByRequest.put(hashOfRequest(call), write);
    return "it is safe to repeat with the header %s: %s"
        .formatted(Call.IDEMPOTENCY_KEY, write.ownKey);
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
    return new Write(idOf(call, key), null, key);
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

  private static Cache<UUID, Write> newCache(Duration life) {
    return Caffeine.newBuilder().maximumSize(MOST_REMEMBERED).expireAfterWrite(life).build();
  }
}
