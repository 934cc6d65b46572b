package io.medley.app.sources;

import io.medley.app.sources.SourceOutput.Sent;
import io.medley.schemas.Feedback;
import io.medley.schemas.FeedbackKind;
import io.medley.schemas.Key;
import io.medley.schemas.RecordJson;
import io.medley.schemas.Records;
import io.medley.solvers.personal.Reaction;
import io.medley.topology.Conversions;
import io.medley.topology.store.PrefixedStore;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;

/**
 * The feedback that a source's rows have given, so that one row's can be taken back.
 *
 * <p>A retraction takes back all of a user's reactions of one name to one item, up to its time. So
 * the rows are kept in such groups. To take back one of three orders, all three are retracted, and
 * the other two are sent again, timed a millisecond after the retraction.
 */
final class SentFeedback {
  /** One row's feedback as it was read, and the time that stands in if it has none. */
  private record Entry(String rowKey, String json, long time) {
    Feedback feedback() {
      return RecordJson.read(json, Feedback.class);
    }
  }

  private final Source source;
  private final PrefixedStore groups;
  private final PrefixedStore retractedUntil;
  private final BiConsumer<Key, Feedback> out;

  SentFeedback(Source source, PrefixedStore store, BiConsumer<Key, Feedback> out) {
    this.source = source;
    this.groups = store.in("reaction");
    this.retractedUntil = store.in("retracted");
    this.out = out;
  }

  /** Likes, dislikes and ratings share a group, since each replaces the others. */
  static String groupOf(Key user, Feedback feedback) {
    Reaction reaction = Conversions.reaction(user, feedback, 0);
    String plain = reaction.kind() == Reaction.Kind.VIEW ? "view" : "";
    String name = Objects.requireNonNullElse(reaction.event(), plain);
    return RowKeys.digest(String.join("\0", user.toString(), reaction.item(), name));
  }

  boolean holds(Sent sent, String rowKey, Feedback feedback) {
    Entry entry = StoredJson.readIfAny(entries(sent).get(rowKey), Entry.class);
    return entry != null && entry.feedback().equals(feedback);
  }

  void add(Sent sent, String rowKey, Feedback feedback, long rowTime) {
    long time = Objects.requireNonNullElse(feedback.getTimestamp(), rowTime);
    Entry entry = new Entry(rowKey, RecordJson.write(feedback), time);
    if (!RowKeys.isEvent(rowKey)) {
      entries(sent).put(rowKey, StoredJson.write(entry));
    }
    send(sent, entry, earliestTime(sent));
  }

  void remove(Sent sent, String rowKey) {
    Entry gone = StoredJson.readIfAny(entries(sent).get(rowKey), Entry.class);
    if (gone == null) {
      return;
    }
    entries(sent).put(rowKey, null);
    List<Entry> others = new ArrayList<>();
    entries(sent).forEach((key, bytes) -> others.add(StoredJson.read(bytes, Entry.class)));
    others.sort(Comparator.comparingLong(Entry::time));
    long latestOther = others.isEmpty() ? 0 : others.get(others.size() - 1).time();
    long until = Math.max(earliestTime(sent), Math.max(gone.time(), latestOther));
    retractedUntil.put(group(sent), StoredJson.write(until));
    out.accept(Key.parse(sent.key()), retraction(gone.feedback(), until));
    others.forEach(other -> send(sent, other, until + 1));
  }

  private void send(Sent sent, Entry entry, long earliest) {
    Feedback feedback = entry.feedback();
    // With no key and no id, a time of its own is what tells an event from the same one sent twice.
    boolean knownByTime = RowKeys.isEvent(entry.rowKey()) && feedback.getTimestamp() != null;
    if (feedback.getEventId() == null && !knownByTime) {
      feedback.setEventId(source.name() + "/" + entry.rowKey());
    }
    feedback.setTimestamp(Math.max(earliest, entry.time()));
    out.accept(Key.parse(sent.key()), feedback);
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

  /** Anything earlier would count as taken back already. */
  private long earliestTime(Sent sent) {
    Long until = StoredJson.readIfAny(retractedUntil.get(group(sent)), Long.class);
    return until == null ? 0 : until + 1;
  }

  private PrefixedStore entries(Sent sent) {
    return groups.in(group(sent));
  }

  private static String group(Sent sent) {
    return Objects.requireNonNull(sent.reactionGroup());
  }
}
