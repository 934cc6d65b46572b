package io.medley.server.published;

import io.medley.server.cluster.ErasureNotices;
import io.medley.server.cluster.ErasureNotices.Subject;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The latest dead letters, less those of erased users. One thread writes, and any may read. */
final class RecentLetters {
  /** By id, newest first. */
  final NavigableMap<String, DeadLetter> letters =
      new ConcurrentSkipListMap<>(Comparator.reverseOrder());

  private final Map<String, Subject> subjects = new HashMap<>();
  private final ErasureNotices notices = new ErasureNotices();
  private final Duration longestKept;

  RecentLetters(Duration longestKept) {
    this.longestKept = longestKept;
  }

  /** Takes records of the dead-letter topic, and tells the audience of each new letter. */
  void take(Iterable<ConsumerRecord<byte[], byte[]>> records, Consumer<DeadLetter> audience) {
    records.forEach(notices::note);
    for (ConsumerRecord<byte[], byte[]> record : records) {
      DeadLetter letter = DeadLetter.of(record);
      Subject subject = Subject.of(record);
      if (!notices.covers(subject, letter.at()) && letters.put(letter.id(), letter) == null) {
        subjects.put(letter.id(), subject);
        audience.accept(letter);
      }
      if (letters.size() > OutputFollower.DEAD_LETTERS) {
        letters.pollLastEntry();
      }
    }
    long oldest = System.currentTimeMillis() - longestKept.toMillis();
    subjects.forEach(
        (id, subject) ->
            letters.computeIfPresent(
                id,
                (same, letter) ->
                    letter.at() < oldest || notices.covers(subject, letter.at()) ? null : letter));
    subjects.keySet().retainAll(letters.keySet());
    notices.forgetBefore(oldest);
  }
}
