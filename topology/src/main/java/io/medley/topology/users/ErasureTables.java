package io.medley.topology.users;

import io.medley.schemas.Key;
import io.medley.solvers.personal.Interactions;
import io.medley.topology.plan.ErasurePage;
import io.medley.topology.plan.ErasurePage.Erasure;
import io.medley.topology.plan.ErasurePage.Origin;
import io.medley.topology.plan.MessageFormat;
import io.medley.topology.store.PrefixedStore;
import io.medley.topology.store.StoredFormat;
import java.nio.ByteBuffer;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One partition's erased users, under salted hashes of their names. It writes to a table of its own
 * for each catalogue, and also reads those that came with an export. Those cannot be divided among
 * partitions without the names, so every partition has them whole.
 */
final class ErasureTables {
  static final long NEVER = Long.MIN_VALUE;

  private static final byte FORMAT = 1;
  private static final int HEAD = 1 + Long.BYTES;
  private static final int SALT_BYTES = 32;
  private static final int MOST_DIGESTS = 5_000;

  private final StoredUsers stored;
  private final int partitions;
  private final int partition;
  private final Map<String, List<Origin>> origins = new HashMap<>();

  ErasureTables(StoredUsers stored, int partitions, int partition) {
    this.stored = stored;
    this.partitions = partitions;
    this.partition = partition;
  }

  /** The time of the user's latest erasure, or {@link #NEVER}. */
  long erasedAt(Key user) {
    long latest = NEVER;
    for (Origin origin : originsOf(user.catalog())) {
      byte[] entry = entry(origin, user);
      latest = entry == null ? latest : Math.max(latest, timeIn(entry));
    }
    return latest;
  }

  boolean holdsEvent(Key user, long fingerprint) {
    for (Origin origin : originsOf(user.catalog())) {
      byte[] entry = entry(origin, user);
      if (entry != null) {
        long digest = digest(origin, user, fingerprint);
        if (RecentHashes.in(digestsIn(entry)).anyMatch(known -> known == digest)) {
          return true;
        }
      }
    }
    return false;
  }

  /** Adds to what is known of the user. */
  void remember(Key user, long time, LongStream fingerprints) {
    Origin own = ownOrigin(user.catalog());
    List<Long> digests = fingerprints.mapToObj(event -> digest(own, user, event)).toList();
    add(user.catalog(), own, new Erasure(own.hash(user.name()), time, digests));
  }

  void inherit(String catalog, ErasurePage page) {
    Origin origin = page.origin();
    if (!hasThisLayout(origin, catalog) || origin.partition() == partition) {
      list(catalog, origin);
      page.erasures().forEach(erasure -> add(catalog, origin, erasure));
    }
  }

  /** Lets go of a catalogue's tables at once. Their entries are left to be deleted. */
  void forget(String catalog) {
    stored.erasureOrigins().in(catalog).clear();
    origins.remove(catalog);
  }

  static Erasure read(String user, byte[] entry) {
    return new Erasure(user, timeIn(entry), RecentHashes.in(digestsIn(entry)).boxed().toList());
  }

  private void add(String catalog, Origin origin, Erasure erasure) {
    PrefixedStore table = stored.erasures().in(catalog).in(origin.salt());
    byte[] old = table.get(erasure.user());
    long time = Math.max(erasure.timestamp(), old == null ? NEVER : timeIn(old));
    byte[] digests =
        RecentHashes.adding(
            old == null ? null : digestsIn(old),
            erasure.events().stream().mapToLong(Long::longValue),
            MOST_DIGESTS);
    table.put(
        erasure.user(),
        ByteBuffer.allocate(HEAD + digests.length).put(FORMAT).putLong(time).put(digests).array());
  }

  private byte @Nullable [] entry(Origin origin, Key user) {
    return isOwn(origin, user.catalog()) || origin.kept(user.name())
        ? stored.erasures().in(user.catalog()).in(origin.salt()).get(origin.hash(user.name()))
        : null;
  }

  private Origin ownOrigin(String catalog) {
    for (Origin origin : originsOf(catalog)) {
      if (isOwn(origin, catalog)) {
        return origin;
      }
    }
    byte[] salt = new byte[SALT_BYTES];
    new SecureRandom().nextBytes(salt);
    Origin drawn = new Origin(HexFormat.of().formatHex(salt), catalog, partitions, partition);
    list(catalog, drawn);
    return drawn;
  }

  private void list(String catalog, Origin origin) {
    if (!originsOf(catalog).contains(origin)) {
      stored.erasureOrigins().in(catalog).put(origin.salt(), MessageFormat.write(origin));
      origins.remove(catalog);
    }
  }

  private boolean isOwn(Origin origin, String catalog) {
    return hasThisLayout(origin, catalog) && origin.partition() == partition;
  }

  /** Whether users were spread over the partitions there as they are here. */
  private boolean hasThisLayout(Origin origin, String catalog) {
    return origin.catalog().equals(catalog) && origin.partitions() == partitions;
  }

  private List<Origin> originsOf(String catalog) {
    return origins.computeIfAbsent(catalog, stored::erasureOrigins);
  }

  private static long digest(Origin origin, Key user, long fingerprint) {
    return Interactions.numberOf(origin.hash(user.name() + "/" + fingerprint));
  }

  private static long timeIn(byte[] entry) {
    StoredFormat.requireKnown("erasure", entry[0], FORMAT);
    return ByteBuffer.wrap(entry).getLong(1);
  }

  private static byte[] digestsIn(byte[] entry) {
    return Arrays.copyOfRange(entry, HEAD, entry.length);
  }
}
