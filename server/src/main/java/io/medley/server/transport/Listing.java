package io.medley.server.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.solvers.Internal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One page of a list: {@code {"NAME": [...], "next": what to send as "after", or null}}. */
@Internal
public final class Listing {
  @SuppressWarnings("MutablePublicArray") // Routes pass it on as variable arguments.
  public static final String[] PARAMETERS = {"after", "limit"};

  public static final int MOST_ENTRIES = 1_000;
  public static final int MOST_BYTES = 4 << 20;

  public final String after;
  public final int limit;
  private final Call call;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private int count;
  private @Nullable String last;
  private boolean more;

  public Listing(Call call, String name) {
    this.call = call;
    after = Objects.requireNonNullElse(call.query("after"), "");
    limit = (int) call.number("limit", 100, 1, MOST_ENTRIES);
    out.writeBytes(("{\"" + name + "\":[").getBytes(UTF_8));
  }

  /** Adds an entry, or returns false if it belongs on the next page. */
  public boolean add(String cursor, byte[] json) {
    more |= count == limit || (count > 0 && out.size() + json.length > MOST_BYTES);
    if (!more) {
      if (count++ > 0) {
        out.write(',');
      }
      out.writeBytes(json);
      last = cursor;
    }
    return !more;
  }

  /** Notes that entries follow which were never passed to {@link #add}. */
  public void markMoreFollows() {
    more = true;
  }

  public void send() throws IOException {
    out.writeBytes("],\"next\":".getBytes(UTF_8));
    out.writeBytes(more && last != null ? Call.bytes(last) : "null".getBytes(UTF_8));
    out.write('}');
    call.send(Call.JSON_TYPE, out.toByteArray());
  }
}
