package io.medley.server.routes;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.solvers.catalog.Catalog;
import io.medley.solvers.catalog.CatalogItem;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MapRoutesTest {
  private final MapRoutes maps = new MapRoutes(new RequestSolverPool(1, Duration.ofMinutes(1)));
  private final Random random = new Random(0);

  @Test
  void aLargeCatalogueIsSampledWithItsClustersApartAndHoldsStill() {
    Catalog catalog = new Catalog();
    for (int i = 0; i < 9_000; i++) {
      float[] features = new float[40];
      for (int d = 0; d < features.length; d++) {
        features[d] = (float) random.nextGaussian() / 50 + (d == 10 * (i % 3) ? 1 : 0);
      }
      catalog.put(CatalogItem.of("i" + i, List.of("L" + i % 3), features));
    }
    List<String> wanted = List.of("i0", "i1", "i2", "gone");

    List<MapRoutes.MapPoint> points = maps.draw("c", catalog.snapshot(), wanted).points();

    assertThat(points).hasSizeBetween(MapRoutes.MOST_POINTS, MapRoutes.MOST_POINTS + 3);
    for (MapRoutes.MapPoint anchor : points.subList(0, 3)) {
      assertThat(points)
          .allMatch(
              point ->
                  point.labels().equals(anchor.labels())
                      == Math.hypot(point.x() - anchor.x(), point.y() - anchor.y()) < 0.5);
    }
    catalog.remove("i0");
    assertThat(maps.draw("c", catalog.snapshot(), wanted).points())
        .isEqualTo(points.subList(1, points.size()));
  }

  @Test
  void aMapThatWasDrawnBeforeTheVectorsCameIsLaidOutAgain() {
    Catalog catalog = new Catalog();
    catalog.put(CatalogItem.of("a", List.of(), 0, 0, 0));
    catalog.put(CatalogItem.of("b", List.of(), 0, 0, 0));
    maps.draw("c", catalog.snapshot(), List.of());

    catalog.put(CatalogItem.of("a", List.of(), 1, 0, 0));
    catalog.put(CatalogItem.of("b", List.of(), -1, 0, 0));

    List<MapRoutes.MapPoint> points = maps.draw("c", catalog.snapshot(), List.of()).points();
    assertThat(Math.abs(points.get(0).x() - points.get(1).x())).isBetween(1.99f, 2.01f);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 3})
  void hugeAndZeroVectorsHaveFinitePlaces(int dimension) {
    Catalog catalog = new Catalog();
    for (int i = 0; i < 50; i++) {
      float[] features = new float[dimension];
      for (int d = 0; d < dimension && i > 0; d++) {
        features[d] = random.nextFloat() * 1e15f;
      }
      catalog.put(CatalogItem.of("i" + i, List.of(), features));
    }

    assertThat(maps.draw("c", catalog.snapshot(), List.of()).points())
        .hasSize(50)
        .allMatch(point -> Float.isFinite(point.x()) && Float.isFinite(point.y()));
  }
}
