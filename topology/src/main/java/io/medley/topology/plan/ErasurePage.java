package io.medley.topology.plan;

import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.solvers.personal.Interactions;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;

/**
 * Some of the erasures that one partition of users has remembered, as an export takes them to
 * another service. They hold no names, so the receiver needs their origin to recognise a user.
 */
@Internal
public record ErasurePage(Origin origin, List<Erasure> erasures) {
  /** Copies the list. */
  public ErasurePage {
    Objects.requireNonNull(origin, "origin");
    erasures = List.copyOf(erasures);
  }

  /** The partition that made a table of erasures, and the salt that it drew for that. */
  public record Origin(String salt, String catalog, int partitions, int partition) {
    /** Checks all parts. */
    public Origin {
      requireHex("salt", salt);
      Key.requireCatalog(catalog);
      if (partition < 0 || partition >= partitions) {
        throw new IllegalArgumentException(
            "there is no partition %s among %s".formatted(partition, partitions));
      }
    }

    /** Whether a user of this name would have been erased there. */
    public boolean kept(String user) {
      return catalog.length() + user.length() < Key.MAX_LENGTH
          && Placement.partitionOfUser(new Key(catalog, user), partitions) == partition;
    }

    /** What stands in the table for a user's name, or for one of their events. */
    public String hash(String text) {
      return Interactions.pseudonym(salt + text);
    }
  }

  /**
   * One erased user.
   *
   * @param user the hash of their name
   * @param events the digests of erased events that could pass for newer ones
   */
  public record Erasure(String user, long timestamp, List<Long> events) {
    /** Checks the hash, and copies the list. */
    public Erasure {
      requireHex("user", user);
      events = List.copyOf(events);
    }
  }

  private static void requireHex(String field, String text) {
    if (text.isEmpty() || text.length() > 128 || !text.chars().allMatch(HexFormat::isHexDigit)) {
      throw new IllegalArgumentException(field + " must be up to 128 hex digits");
    }
  }
}
