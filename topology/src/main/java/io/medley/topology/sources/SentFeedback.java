package io.medley.topology.sources;

import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackHeaders;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Key;
import io.medley.schemas.Records;
import io.medley.schemas.codec.RecordJson;
import io.medley.solvers.personal.Reaction;
import io.medley.topology.Conversions;
import io.medley.topology.sources.SourceOutput.Sent;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.SaltedTable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.internals.RecordHeader;
import org.jspecify.annotations.Nullable;

/**
 * The feedback that a source's rows have given, so that one row's can be taken back.
 *
 * <p>A named event is taken back by its id. Otherwise a retraction takes back all of a user's
 * reactions of one name to one item, up to its time. So the rows are kept in such groups: to take
 * back one of three views, all are retracted, and two are sent again, timed a millisecond later.
 */
final class SentFeedback {
  /**
   * One row's feedback as it was read.
   *
   * @param time stands in if it has none
   * @param sentAs the time that it was last sent with; null in format 1
   * @param since the row's {@link StoredRow#asOf} when it first said this; null in format 1
   */
  record Entry(String rowKey, String json, long time, @Nullable Long sentAs, @Nullable Long since) {
    long asOf() {
      return Objects.requireNonNullElse(since, time);
    }

    Feedback feedback() {
      return RecordJson.read(json, Feedback.class);
    }

    long latestTime() {
      return Objects.requireNonNullElse(sentAs, time);
    }
  }

  /** Writes to the topic of feedback. */
  interface Writer {
    void write(Key user, Feedback feedback, Header... headers);
  }

  static final Header UNDATED = new RecordHeader(FeedbackHeaders.UNDATED, new byte[0]);

  private final Source source;
  private final ErasedUsers erased;
  private final PrefixedStore groups;
  private final SaltedTable retractedUntil;
  private final Writer out;

  SentFeedback(Source source, PrefixedStore store, ErasedUsers erased, Writer out) {
    this.erased = erased;
    this.source = source;
    this.groups = store.in("reaction");
    this.retractedUntil = new SaltedTable(store.in("retractions"), store.in("retracted"));
    this.out = out;
  }

  /** Migrates some of what an earlier release stored, and returns whether any is left. */
  boolean migrateSome() {
    return retractedUntil.moveSome();
  }

  /** Likes, dislikes and ratings share a group, since each replaces the others. */
  static String groupOf(Key user, Feedback feedback) {
    Reaction reaction = Conversions.reaction(user, feedback, 0);
    String plain = reaction.kind() == Reaction.Kind.VIEW ? "view" : "";
    String name = Objects.requireNonNullElse(reaction.event(), plain);
    return RowKeys.digest(String.join("\0", user.toString(), reaction.item(), name));
  }

  /** Null unless feedback stands for the row. */
  @Nullable Entry entry(@Nullable Sent sent, String rowKey) {
    return sent == null || sent.reactionGroup() == null
        ? null
        : StoredJson.readIfAny(entries(sent).get(rowKey), Entry.class);
  }

  boolean holds(Sent sent, String rowKey, Feedback feedback) {
    Entry entry = entry(sent, rowKey);
    return entry != null && entry.feedback().equals(feedback);
  }

  void add(Sent sent, String rowKey, Feedback feedback, StoredRow row) {
    long time = Objects.requireNonNullElse(feedback.getTimestamp(), row.time());
    send(sent, new Entry(rowKey, RecordJson.write(feedback), time, null, row.asOf(feedback)));
  }

  /** Lets go of the row's feedback without taking it back. */
  void forget(Sent sent, String rowKey) {
    entries(sent).put(rowKey, null);
  }

  void remove(Sent sent, String rowKey) {
    Entry gone = entry(sent, rowKey);
    if (gone == null) {
      return;
    }
    forget(sent, rowKey);
    if (gone.asOf() < erasedAt(sent)) {
      return;
    }
    Long sentAs = gone.sentAs();
    if (sentAs != null && standsAlone(sent, gone)) {
      Feedback retraction = retraction(gone.feedback(), sentAs);
      retraction.setEventId(eventId(gone));
      retraction.setValue(Objects.requireNonNullElse(gone.feedback().getValue(), 1.0));
      retractedUntil.put(event(sent, gone), StoredJson.write(sentAs));
      out.write(Key.parse(sent.key()), retraction);
      return;
    }
    List<Entry> others = inGroup(sent);
    long until = Math.max(after(group(sent)), gone.latestTime());
    until = others.stream().mapToLong(Entry::latestTime).reduce(until, Math::max);
    retractedUntil.put(group(sent), StoredJson.write(until));
    out.write(Key.parse(sent.key()), retraction(gone.feedback(), until));
    others.forEach(other -> send(sent, other));
  }

  /** Whether the row is a named event with an amount, and no other row is the same event. */
  private boolean standsAlone(Sent sent, Entry entry) {
    Reaction reaction = Conversions.reaction(Key.parse(sent.key()), entry.feedback(), 0);
    String ownId = entry.feedback().getEventId();
    return reaction.event() != null
        && reaction.value() > 0
        && (ownId == null || inGroup(sent).stream().map(this::eventId).noneMatch(ownId::equals));
  }

  /** An erased row may still be stored, and must not be sent again under a later time. */
  private List<Entry> inGroup(Sent sent) {
    List<Entry> all = new ArrayList<>();
    entries(sent).forEach((key, bytes) -> all.add(StoredJson.read(bytes, Entry.class)));
    long erasedAt = erasedAt(sent);
    all.removeIf(entry -> entry.asOf() < erasedAt);
    all.sort(Comparator.comparingLong(Entry::time));
    return all;
  }

  private void send(Sent sent, Entry entry) {
    Feedback feedback = entry.feedback();
    long time = Math.max(entry.time(), after(group(sent)));
    if (!RowKeys.isEvent(entry.rowKey())) {
      time = Math.max(time, after(event(sent, entry)));
      Entry stored = new Entry(entry.rowKey(), entry.json(), entry.time(), time, entry.since());
      entries(sent).put(entry.rowKey(), StoredJson.write(stored));
    }
    // With no key and no id, a time of its own is what tells an event from the same one sent twice.
    if (!RowKeys.isEvent(entry.rowKey()) || feedback.getTimestamp() == null) {
      feedback.setEventId(eventId(entry));
    }
    feedback.setTimestamp(time);
    Key user = Key.parse(sent.key());
    if (entry.asOf() == Reaction.UNKNOWN_TIME) {
      out.write(user, feedback, UNDATED);
    } else {
      out.write(user, feedback);
    }
  }

  private long erasedAt(Sent sent) {
    return erased.erasedAt(Key.parse(sent.key()));
  }

  private String eventId(Entry entry) {
    return Objects.requireNonNullElse(
        entry.feedback().getEventId(), source.name() + "/" + entry.rowKey());
  }

  private static Feedback retraction(Feedback gone, long until) {
    Feedback retraction = Records.withDefaults(Feedback.class);
    retraction.setItem(gone.getItem());
    retraction.setKind(gone.getKind());
    // Retracting a view that has no name would take back every reaction to the item.
    boolean plainView = gone.getEvent() == null && gone.getKind() == FeedbackKind.VIEW;
    retraction.setEvent(plainView ? "view" : gone.getEvent());
    retraction.setTimestamp(until);
    retraction.setRetract(true);
    return retraction;
  }

  /** The time after the last retraction of a group or an event; anything earlier is void. */
  private long after(String retracted) {
    Long until = StoredJson.readIfAny(retractedUntil.get(retracted), Long.class);
    return until == null ? 0 : until + 1;
  }

  private String event(Sent sent, Entry entry) {
    return group(sent) + "/" + RowKeys.digest(eventId(entry));
  }

  private PrefixedStore entries(Sent sent) {
    return groups.in(group(sent));
  }

  private static String group(Sent sent) {
    return Objects.requireNonNull(sent.reactionGroup());
  }
}
