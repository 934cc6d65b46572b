package io.medley.server.transport;

import jakarta.servlet.http.HttpServletRequest;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * Bounds the memory and the threads that requests' bodies take. A body takes one share at first,
 * and more as its bytes arrive, up to eight for the largest. When the shares run out, uploads that
 * have stalled are cut off before anybody is refused.
 */
final class Bodies {
  private static final int SHARES = 64;
  private static final int SHARES_OF_THE_LARGEST = 8;

  /** An upload has stalled when it has taken this long over its next {@link #STEP_BYTES}. */
  private static final Duration STALL = Duration.ofSeconds(2);

  private static final int STEP_BYTES = 16 << 10;
  private static final byte[] BYTE_ORDER_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

  private final int maxBytes;

  /** Oldest first. */
  private final Set<Body> admitted = new LinkedHashSet<>();

  private int sharesTaken;

  Bodies(int maxBytes) {
    this.maxBytes = maxBytes;
  }

  /** A body that takes nothing until it is read. The action closes its connection. */
  Body of(HttpServletRequest request, Runnable cutOff) {
    return new Body(request, cutOff);
  }

  private synchronized void charge(Body body, int shares) {
    while (sharesTaken - body.shares + shares > SHARES) {
      Body stalled =
          admitted.stream()
              .filter(Body::hasStalled)
              .findFirst()
              .orElseThrow(
                  () ->
                      new Refusal(429, null, "too many requests with a body are being worked on"));
      release(stalled);
      stalled.cutOff.run();
    }
    admitted.add(body);
    sharesTaken += shares - body.shares;
    body.shares = shares;
  }

  private synchronized void release(Body body) {
    admitted.remove(body);
    sharesTaken -= body.shares;
    body.shares = 0;
  }

  /** One request's body. It holds its shares from {@link #read} until it is closed. */
  final class Body implements AutoCloseable {
    private final HttpServletRequest request;
    private final Runnable cutOff;
    private volatile int shares;
    private long arrived;
    private volatile long lastStepAt = System.nanoTime();
    private volatile boolean whole;

    private Body(HttpServletRequest request, Runnable cutOff) {
      this.request = request;
      this.cutOff = cutOff;
    }

    /** All the bytes, without any byte order mark. Call it once. */
    byte[] read() {
      requireWithinLimit(request.getContentLengthLong());
      charge(this, 1);
      byte[] bytes;
      try {
        bytes = counted(request.getInputStream()).readNBytes(maxBytes + 1);
      } catch (IOException e) {
        throw Refusal.bad("body", "the body did not arrive whole");
      }
      whole = true;
      int mark = BYTE_ORDER_MARK.length;
      boolean marked =
          bytes.length >= mark && Arrays.equals(bytes, 0, mark, BYTE_ORDER_MARK, 0, mark);
      return marked ? Arrays.copyOfRange(bytes, mark, bytes.length) : bytes;
    }

    @Override
    public void close() {
      if (shares > 0) {
        release(this);
      }
    }

    private InputStream counted(InputStream upload) {
      return new FilterInputStream(upload) {
        @Override
        public int read(byte[] into, int offset, int most) throws IOException {
          int count = super.read(into, offset, most);
          countArrival(Math.max(0, count));
          return count;
        }
      };
    }

    private void countArrival(int bytes) {
      long stepsBefore = arrived / STEP_BYTES;
      arrived += bytes;
      requireWithinLimit(arrived);
      if (arrived / STEP_BYTES > stepsBefore) {
        lastStepAt = System.nanoTime();
        charge(this, 1 + (int) (arrived * (SHARES_OF_THE_LARGEST - 1) / maxBytes));
      }
    }

    private boolean hasStalled() {
      return !whole && System.nanoTime() - lastStepAt > STALL.toNanos();
    }

    private void requireWithinLimit(long bytes) {
      if (bytes > maxBytes) {
        throw Refusal.tooLarge(
            "body", "the body has more than " + maxBytes + " bytes (http.max.body.bytes)");
      }
    }
  }
}
