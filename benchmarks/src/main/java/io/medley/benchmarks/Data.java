package io.medley.benchmarks;

import io.medley.schemas.Features;
import io.medley.schemas.Item;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.tables.FileOptions;
import io.medley.tables.ItemSource;
import io.medley.tables.Progress;
import io.medley.topology.Conversions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Real items, and any number more that are spread like them. */
final class Data {
  static final String FILMS = "movies-25d.csv";
  static final String IMAGES = "cifar10-test.zip";

  private Data() {}

  /** Reads a file of the folder that the property {@code medley.data} names. */
  static List<CatalogItem> read(String file) {
    List<CatalogItem> items = new ArrayList<>();
    ItemSource.open(Path.of(System.getProperty("medley.data"), file), new FileOptions())
        .read(Progress.NONE, (id, item) -> items.add(catalogItem(id, item)));
    return items;
  }

  /** The item, with all that the solvers of this process can take of it. */
  static CatalogItem catalogItem(String id, Item item) {
    return Build.current() == Build.TODAY
        ? Conversions.catalogItem(id, item)
        : CatalogItem.of(id, item.getLabels(), Features.toArray(item.getFeatures()))
            .withScore(item.getScore());
  }

  /** A random one of the items under another id, with a little noise on each feature. */
  static CatalogItem like(List<CatalogItem> items, int id, Random random) {
    return near(items.get(random.nextInt(items.size())), id, random);
  }

  /** The model under another id, with a little noise on each feature. */
  static CatalogItem near(CatalogItem model, int id, Random random) {
    float[] features = model.features().clone();
    for (int d = 0; d < features.length; d++) {
      features[d] += (random.nextFloat() - 0.5f) / 5;
    }
    return CatalogItem.of(String.valueOf(id), model.labels(), features);
  }
}
