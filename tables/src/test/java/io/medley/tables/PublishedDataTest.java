package io.medley.tables;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;

class PublishedDataTest {
  @Test
  void publishedCataloguesNeedNoFlags() {
    Loaded shows = Loaded.from(RealData.path("netflix_titles.csv"));
    Loaded products = Loaded.from(RealData.path("retail-products.csv"));

    assertThat(shows.items()).hasSize(8_807);
    assertThat(shows.item("s2").getTitle()).isEqualTo("Blood & Water");
    assertThat(shows.item("s2").getLabels())
        .containsExactly("International TV Shows", "TV Dramas", "TV Mysteries");
    assertThat(shows.item("s2").getAttributes())
        .containsEntry("country", List.of("South Africa"))
        .containsEntry("date_added", "2021-09-24")
        .containsEntry("release_year", 2021L)
        .containsEntry("rating", "TV-MA");
    assertThat(products.items()).hasSize(2_465);
    assertThat(products.description())
        .contains("id = id; title = name; labels = category; text = description");
  }

  @Test
  void lastFmsPlayCountsNeedNoFlags() {
    Path folder = RealData.path("lastfm");
    ItemSource artists =
        ItemSource.open(
            folder.resolve("artists.dat"), folder.resolve("user_artists.dat"), new FileOptions());

    assertThat(artists.read(Progress.NONE, (id, item) -> {}).count()).isEqualTo(17_632);
    assertThat(artists.feedback().orElseThrow().description())
        .endsWith("user = userID; item = artistID; count = weight");
  }
}
