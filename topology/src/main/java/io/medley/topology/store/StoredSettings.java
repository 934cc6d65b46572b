package io.medley.topology.store;

import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Records;
import io.medley.solvers.Internal;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Catalogues' settings, by the catalogue's name. Any thread may read. */
@Internal
public record StoredSettings(PrefixedStore store) {
  /** The catalogue's settings, or the defaults. */
  public CatalogSettings of(String catalog) {
    byte[] stored = store.get(catalog);
    return stored == null
        ? Records.withDefaults(CatalogSettings.class)
        : StoredFormat.CATALOG_SETTINGS.read(stored);
  }

  /** Whether the catalogue has been given settings. */
  public boolean has(String catalog) {
    return store.get(catalog) != null;
  }

  /** The catalogues that have been given settings. */
  public List<String> catalogs() {
    return store.keys();
  }

  /** Stores the settings, or with null goes back to the defaults; says whether they changed. */
  public boolean put(String catalog, byte @Nullable [] stored) {
    if (Arrays.equals(store.get(catalog), stored)) {
      return false;
    }
    store.put(catalog, stored);
    return true;
  }
}
