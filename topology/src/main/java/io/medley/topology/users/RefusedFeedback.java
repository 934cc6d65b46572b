package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.solvers.personal.Interactions;
import io.medley.topology.publish.Outbox;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * Knows which users have dead letters. Kafka cannot delete single records, so when such a user is
 * erased, a notice on the dead-letter topic tells its readers to pass over the user's letters.
 */
final class RefusedFeedback {
  private static final byte FORMAT = 1;
  private static final int HEAD = 1 + Long.BYTES;

  /** For each user and each form in which their key was sent: the latest letter's time, and it. */
  private final PrefixedStore store;

  private final Outbox outbox;
  private final String feedbackTopic;

  RefusedFeedback(PrefixedStore store, Outbox outbox, String feedbackTopic) {
    this.store = store;
    this.outbox = outbox;
    this.feedbackTopic = feedbackTopic;
  }

  /** Notes a letter. The key as sent is empty if it was plain text. */
  void add(Key user, byte[] sentKey, long refusedAt) {
    ByteBuffer entry = ByteBuffer.allocate(HEAD + sentKey.length);
    of(user)
        .put(
            Interactions.pseudonym(HexFormat.of().formatHex(sentKey)),
            entry.put(FORMAT).putLong(refusedAt).put(sentKey).array());
  }

  void erase(Key user) {
    of(user)
        .forEach(
            (form, entry) -> {
              StoredFormat.requireKnown("refusal", entry[0], FORMAT);
              byte[] sentKey = Arrays.copyOfRange(entry, HEAD, entry.length);
              outbox.erasureNotice(
                  feedbackTopic,
                  sentKey.length == 0 ? user.toBytes() : sentKey,
                  ByteBuffer.wrap(entry).getLong(1));
            });
    of(user).clear();
  }

  private PrefixedStore of(Key user) {
    return store.in(user.catalog()).in(Interactions.pseudonym(user.name()));
  }
}
