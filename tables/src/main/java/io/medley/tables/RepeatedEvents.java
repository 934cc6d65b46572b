package io.medley.tables;

import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;

/**
 * Makes the repeated events of a file add up, and the same file read again add nothing. Each event
 * that its time does not tell from the others gets an id from its number among them, which is the
 * same in every reading.
 */
final class RepeatedEvents {
  /**
   * A history remembers the ids of only a few events of a kind. Repeats beyond this many are
   * therefore summed, and handed on as one event.
   */
  private static final int MOST_HANDED_ON_SINGLY = 8;

  /** Bounds the memory. After this many different events, the numbering starts a new round. */
  private static final int MOST_REMEMBERED = 750_000;

  private static final int OPENING_ROWS = 16;

  private record Sum(String user, Feedback feedback) {}

  private final BiConsumer<String, Feedback> sink;
  private final Long2IntOpenHashMap occurrences = new Long2IntOpenHashMap();
  private final Map<Long, Sum> sums = new LinkedHashMap<>();
  private int round;

  /**
   * Tells two logs without times apart, such as Monday's and Tuesday's: the hash of the opening
   * rows up to this one. Later rows are left out, so that a log that has grown or been mended is
   * the same.
   */
  private long log;

  private long rows;

  RepeatedEvents(BiConsumer<String, Feedback> sink) {
    this.sink = sink;
  }

  /** Hands the feedback on, now or as part of a sum at the {@link #flush}. */
  void accept(String user, Feedback feedback) {
    if (occurrences.size() >= MOST_REMEMBERED) {
      flush();
      occurrences.clear();
      round++;
    }
    boolean plainView = feedback.getEvent() == null && feedback.getKind() == FeedbackKind.VIEW;
    long pair = hash(hash(0, user), feedback.getItem());
    if (rows++ < OPENING_ROWS) {
      log = 31 * log + pair;
    }
    // Plain views do not add up, so those after the first become events.
    if (plainView && occurrences.addTo(pair, 1) > 0) {
      feedback.setEvent("view");
      feedback.setValue(null);
    }
    String event = feedback.getEvent();
    if (event == null || feedback.getEventId() != null || feedback.getKind() != FeedbackKind.VIEW) {
      sink.accept(user, feedback);
      return;
    }
    Long time = feedback.getTimestamp();
    long key = hash(pair, event) + (time == null ? 0 : time);
    int earlier = occurrences.addTo(key, 1);
    if (time == null || earlier > 0) {
      feedback.setEventId(
          (time == null ? log : time) + "/" + amount(feedback) + "/" + round + "/" + earlier);
    }
    if (earlier < MOST_HANDED_ON_SINGLY) {
      sink.accept(user, feedback);
    } else {
      Sum sum = sums.putIfAbsent(key, new Sum(user, feedback));
      if (sum != null) {
        sum.feedback().setValue(amount(sum.feedback()) + amount(feedback));
      }
    }
  }

  /** Hands on the sums. */
  void flush() {
    sums.values().forEach(sum -> sink.accept(sum.user(), sum.feedback()));
    sums.clear();
  }

  private static double amount(Feedback feedback) {
    return Objects.requireNonNullElse(feedback.getValue(), 1.0);
  }

  /** 64 bits, so that two of the remembered events practically never share a hash. */
  private static long hash(long start, String text) {
    long hash = HashCommon.murmurHash3(start + text.length());
    for (int i = 0; i < text.length(); i++) {
      hash = HashCommon.murmurHash3(hash + text.charAt(i));
    }
    return hash;
  }
}
