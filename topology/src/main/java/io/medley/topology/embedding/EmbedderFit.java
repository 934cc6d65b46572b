package io.medley.topology.embedding;

import io.medley.embedders.Embedder.Medium;
import io.medley.embedders.Embedders;
import io.medley.schemas.Item;
import io.medley.schemas.Text;
import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.limits.MemoryBudget;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Says why an embedder cannot give a catalogue's items their vectors. Null means that it can. */
final class EmbedderFit {
  private final Supplier<Catalog> items;
  private final IntSupplier embeddedCount;

  // Of the items without features of their own.
  private final Set<String> withText = new HashSet<>();
  private final Set<String> withPicture = new HashSet<>();

  EmbedderFit(Supplier<Catalog> items, IntSupplier embeddedCount) {
    this.items = items;
    this.embeddedCount = embeddedCount;
  }

  /** Notes what an item that has been put has for an embedder to read. */
  void note(String id, Item item) {
    forget(id);
    if (item.getFeatures().isEmpty()) {
      String description = item.getDescription();
      if (!item.getTitle().isBlank() || (description != null && !description.isBlank())) {
        withText.add(id);
      }
      if (item.getThumbnail() != null) {
        withPicture.add(id);
      }
    }
  }

  void forget(String id) {
    withText.remove(id);
    withPicture.remove(id);
  }

  /** Its vectors must be as long as any that items bring. */
  @Nullable String whyWrongLength(VectorSpace wanted, String name) {
    int dimension = items.get().dimension();
    return anyBringFeatures() && wanted.dimension() != dimension
        ? "some items bring %s features of their own, so %s, which gives %s, is not used"
            .formatted(dimension, Text.quoted(name), wanted.dimension())
        : null;
  }

  /**
   * It needs something to read in half of the items, or most vectors would be blank.
   *
   * @param oneWillDo whether a single item is enough
   */
  @Nullable String whyBlank(VectorSpace wanted, boolean oneWillDo) {
    int readable = (wanted.ofPictures() ? withPicture : withText).size();
    if (wanted.isNone() || anyBringFeatures() || (oneWillDo && readable > 0)) {
      return null;
    }
    Medium medium = wanted.ofPictures() ? Medium.PICTURE : Medium.TEXT;
    return Embedders.whyBlank(wanted.setting(), medium, readable, items.get().size()).orElse(null);
  }

  /** All items get its longer vectors at once, blank at first, so the heap must hold those. */
  @Nullable String whyTooLarge(VectorSpace wanted, String name) {
    long bytes =
        (long) Float.BYTES * items.get().size() * (wanted.dimension() - items.get().dimension());
    return bytes <= 0 || MemoryBudget.PROCESS.hasRoomFor(bytes)
        ? null
        : "the heap has no room for the vectors of %s, so it is not used; raise -Xmx"
            .formatted(Text.quoted(name));
  }

  private boolean anyBringFeatures() {
    return items.get().dimension() > 0 && items.get().size() > embeddedCount.getAsInt();
  }
}
