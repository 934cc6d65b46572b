package io.medley.topology.store;

import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Selection;
import io.medley.schemas.codec.AvroBinary;
import io.medley.solvers.Internal;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;

/**
 * A record in a store: a format number, then Avro under the schema that the resource {@code
 * stored/NAME-NUMBER.json} freezes. No registry is involved. When a record's schema changes, add a
 * resource and raise its number here.
 */
@Internal
public final class StoredFormat<T extends SpecificRecord> {
  public static final StoredFormat<Item> ITEM = new StoredFormat<>(Item.class, 3);
  public static final StoredFormat<Feed> FEED = new StoredFormat<>(Feed.class, 3);
  public static final StoredFormat<Selection> SELECTION = new StoredFormat<>(Selection.class, 3);
  public static final StoredFormat<CatalogSettings> CATALOG_SETTINGS =
      new StoredFormat<>(CatalogSettings.class, 3);

  private final String name;
  private final List<Schema> schemas = new ArrayList<>();
  private final List<AvroBinary<T>> readers = new ArrayList<>();

  private StoredFormat(Class<T> type, int newest) {
    name = type.getSimpleName();
    for (int format = 1; format <= newest; format++) {
      String resource = "/io/medley/topology/stored/" + name + "-" + format + ".json";
      try (InputStream text = StoredFormat.class.getResourceAsStream(resource)) {
        Schema schema = new Schema.Parser().parse(Objects.requireNonNull(text, resource));
        schemas.add(schema);
        readers.add(new AvroBinary<>(schema, type));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Uses the oldest format that holds the record, which an older release can then still read. */
  public byte[] write(T record) {
    for (int format = 1; format < schemas.size(); format++) {
      Schema older = schemas.get(format - 1);
      if (AvroBinary.losesNothing(record, older)) {
        return AvroBinary.write(new byte[] {(byte) format}, record, older);
      }
    }
    return AvroBinary.write(new byte[] {(byte) schemas.size()}, record);
  }

  public T read(byte[] bytes) {
    requireKnown(name, bytes[0], schemas.size());
    return readers.get(bytes[0] - 1).read(bytes, 1);
  }

  /** The frozen schemas, oldest first. */
  public List<Schema> schemas() {
    return List.copyOf(schemas);
  }

  public static void requireKnown(String what, int format, int newest) {
    if (format < 1 || format > newest) {
      throw new IllegalStateException(
          "a stored %s has format %s, but this release reads up to %s; run the release that wrote it"
              .formatted(what, format, newest));
    }
  }
}
