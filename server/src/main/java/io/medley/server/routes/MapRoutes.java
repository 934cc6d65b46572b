package io.medley.server.routes;

import io.medley.server.transport.Call;
import io.medley.server.transport.RawJson;
import io.medley.server.transport.Router;
import io.medley.solvers.catalog.CatalogItem;
import io.medley.solvers.catalog.Snapshot;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Draws catalogues in two dimensions, with work that does not grow with their size. */
final class MapRoutes {
  static final int MOST_POINTS = 2_000;
  private static final int MOST_FITTED = 1_000;
  private static final int MOST_DRAWN_FEATURES = 8_000_000;
  private static final int MOST_FITTED_FEATURES = 1_000_000;
  private static final int MOST_LABELS = 8;
  private static final int MOST_LAYOUTS = 16;
  private static final Duration LAYOUT_LIFETIME = Duration.ofMinutes(1);

  /** An item's place. */
  record MapPoint(String id, List<String> labels, float x, float y) {}

  /** A map; it is {@code sampled} when some items are not on it. */
  record Drawing(int items, int dimension, boolean sampled, List<MapPoint> points) {}

  /**
   * The axes and the sample of a map. It is reused for a while, so that points do not jump.
   *
   * @param blanks the items that had no vector yet when the axes were fitted to them
   * @param described how many others there were
   */
  private record Layout(
      PrincipalPlane projection,
      List<String> sample,
      int items,
      List<String> blanks,
      int described,
      long madeAt) {
    boolean suits(Snapshot snapshot) {
      return projection.dimension() == snapshot.dimension()
          && Math.abs(snapshot.size() - items) <= items / 10
          && System.nanoTime() - madeAt < LAYOUT_LIFETIME.toNanos()
          && filledSince(snapshot) <= described;
    }

    private long filledSince(Snapshot snapshot) {
      return blanks.stream()
          .map(snapshot::get)
          .filter(item -> item != null && !isBlank(item))
          .count();
    }
  }

  private final Map<String, Layout> layouts = new LinkedHashMap<>(MOST_LAYOUTS, 0.75f, true);
  private final RequestSolverPool pool;

  MapRoutes(RequestSolverPool pool) {
    this.pool = pool;
  }

  void addTo(Router router, Supplier<Backend> backend) {
    router.compute(
        CatalogRoutes.CATALOG + "/map", call -> backend.get().atOwner(call, this::answer));
  }

  private void answer(Call call, Backend here) throws IOException {
    List<String> wanted = new ArrayList<>();
    if (call.body().bytes().length > 0) {
      RawJson.Fields body = call.body().fields();
      if (body.has("ids")) {
        body.take("ids").elements(MOST_POINTS).forEach(id -> wanted.add(id.id()));
      }
      body.requireNoMore();
    }
    String catalog = CatalogRoutes.existing(call, here).name();
    call.json(pool.run(() -> draw(catalog, here.catalogs().snapshot(catalog), wanted)));
  }

  /** A sample of the catalogue, and those of the wanted items that are in it. */
  Drawing draw(String catalog, Snapshot snapshot, List<String> wanted) {
    Layout layout = layout(catalog, snapshot);
    Set<String> ids = new LinkedHashSet<>(wanted);
    ids.addAll(snapshot.size() <= points(snapshot) ? sample(snapshot) : layout.sample());
    List<MapPoint> points =
        ids.stream()
            .map(snapshot::get)
            .filter(Objects::nonNull)
            .map(item -> point(item, layout.projection()))
            .toList();
    return new Drawing(
        snapshot.catalogSize(),
        snapshot.dimension(),
        points.size() < snapshot.catalogSize(),
        points);
  }

  private Layout layout(String catalog, Snapshot snapshot) {
    synchronized (layouts) {
      Layout kept = layouts.get(catalog);
      if (kept != null && kept.suits(snapshot)) {
        return kept;
      }
    }
    int fitted = Math.min(MOST_FITTED, MOST_FITTED_FEATURES / Math.max(1, snapshot.dimension()));
    List<CatalogItem> items = snapshot.items();
    List<CatalogItem> fittedTo = spread(items.size(), fitted).mapToObj(items::get).toList();
    List<String> blanks =
        fittedTo.stream().filter(MapRoutes::isBlank).map(CatalogItem::id).toList();
    List<float[]> vectors = fittedTo.stream().map(CatalogItem::features).toList();
    Layout layout =
        new Layout(
            new PrincipalPlane(vectors, snapshot.dimension()),
            sample(snapshot),
            snapshot.size(),
            blanks,
            fittedTo.size() - blanks.size(),
            System.nanoTime());
    synchronized (layouts) {
      layouts.put(catalog, layout);
      if (layouts.size() > MOST_LAYOUTS) {
        layouts.remove(layouts.keySet().iterator().next());
      }
    }
    return layout;
  }

  private static boolean isBlank(CatalogItem item) {
    float[] features = item.features();
    return IntStream.range(0, features.length).allMatch(i -> features[i] == 0);
  }

  private static List<String> sample(Snapshot snapshot) {
    List<CatalogItem> items = snapshot.items();
    return spread(items.size(), points(snapshot)).mapToObj(rank -> items.get(rank).id()).toList();
  }

  private static int points(Snapshot snapshot) {
    return Math.min(MOST_POINTS, MOST_DRAWN_FEATURES / Math.max(1, snapshot.dimension()));
  }

  /**
   * Splits the items, in id order, into equal ranges and takes one from each. Its place in the
   * range varies, since evenly spaced ids may all be of one kind.
   */
  private static IntStream spread(int size, int most) {
    int count = Math.min(size, most);
    return IntStream.range(0, count)
        .map(
            i -> {
              int from = (int) ((long) i * size / count);
              int to = (int) ((i + 1L) * size / count);
              return from + ((i * 0x9E3779B9) >>> 8) % (to - from);
            });
  }

  private static MapPoint point(CatalogItem item, PrincipalPlane projection) {
    float[] place = projection.place(item.features());
    List<String> labels = item.labels();
    return new MapPoint(
        item.id(), labels.subList(0, Math.min(labels.size(), MOST_LABELS)), place[0], place[1]);
  }
}
