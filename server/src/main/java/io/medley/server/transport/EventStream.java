package io.medley.server.transport;

import io.medley.solvers.Internal;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.WriteListener;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The events on their way to one client. Nothing here blocks: what the socket will not take waits
 * in a queue, and a client that lets that fill up is cut off.
 */
@Internal
public final class EventStream implements WriteListener {
  public static final String MEDIA_TYPE = "text/event-stream";

  private static final long MOST_WAITING_BYTES = 8L << 20;

  /** Completes when the client has gone or has been cut off. */
  public final CompletableFuture<Boolean> ended = new CompletableFuture<>();

  private final Runnable cutOff;
  private final Queue<byte[]> waiting = new ArrayDeque<>();
  private long waitingBytes;
  private @Nullable ServletOutputStream out;
  private boolean unflushed;

  /** The action closes the connection without waiting for the client. */
  public EventStream(Runnable cutOff) {
    this.cutOff = cutOff;
  }

  /** Starts sending. Events are queued until this has been called. */
  public void open(ServletOutputStream output) {
    synchronized (this) {
      output.setWriteListener(this);
      out = output;
    }
    onWritePossible();
  }

  public void send(byte[] event) {
    if (!offer(event)) {
      end();
    }
  }

  /** Whether the socket has taken every event so far. */
  public synchronized boolean isDrained() {
    return waiting.isEmpty();
  }

  public void end() {
    if (!ended.isDone()) {
      cutOff.run();
      ended.complete(true);
    }
  }

  @Override
  public void onWritePossible() {
    if (!drain()) {
      end();
    }
  }

  @Override
  public void onError(Throwable gone) {
    end();
  }

  private synchronized boolean offer(byte[] event) {
    if (waitingBytes > MOST_WAITING_BYTES) {
      return false;
    }
    waiting.add(event);
    waitingBytes += event.length;
    return drain();
  }

  private synchronized boolean drain() {
    try {
      while (out != null && !ended.isDone() && (unflushed || !waiting.isEmpty()) && out.isReady()) {
        byte[] event = waiting.poll();
        unflushed = event != null;
        if (event == null) {
          out.flush();
        } else {
          waitingBytes -= event.length;
          out.write(event);
        }
      }
      return true;
    } catch (IOException | IllegalStateException gone) {
      return false;
    }
  }
}
