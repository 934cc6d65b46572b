package io.medley.solvers.outcome;

import io.medley.solvers.Internal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * The first items that one user was shown, and which they clicked. Tastes are learned from these.
 */
@Internal
public final class UserRow {
  private static final int MOST_ITEMS = 128;

  private record Cell(int shown, int clicks) {}

  private final String pseudonym;
  private final Map<String, Cell> items = new LinkedHashMap<>();

  public UserRow(String pseudonym) {
    this.pseudonym = pseudonym;
  }

  public String pseudonym() {
    return pseudonym;
  }

  public void add(ListChange change) {
    change.forEachItem(
        (item, position, shown, clicks) -> {
          Cell old = items.getOrDefault(item, new Cell(0, 0));
          if (old.shown() + shown <= 0) {
            items.remove(item);
          } else if (old.shown() > 0 || items.size() < MOST_ITEMS) {
            items.put(item, new Cell(old.shown() + shown, Math.max(0, old.clicks() + clicks)));
          }
        });
  }

  public boolean isEmpty() {
    return items.isEmpty();
  }

  public byte[] toBytes() {
    return Formats.write(
        out -> {
          out.writeUTF(pseudonym);
          for (Map.Entry<String, Cell> item : items.entrySet()) {
            out.writeUTF(item.getKey());
            out.writeShort(item.getValue().shown());
            out.writeShort(item.getValue().clicks());
          }
        });
  }

  public static UserRow fromBytes(byte[] bytes) {
    return Formats.read(
        bytes,
        in -> {
          UserRow row = new UserRow(in.readUTF());
          while (in.available() > 0) {
            row.items.put(in.readUTF(), new Cell(in.readShort(), in.readShort()));
          }
          return row;
        });
  }

  /** Hands over each item, and whether it was clicked. */
  void forEach(BiConsumer<String, Boolean> reader) {
    items.forEach((item, cell) -> reader.accept(item, cell.clicks() > 0));
  }
}
