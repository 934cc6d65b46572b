package io.medley.topology;

import static org.apache.avro.SchemaCompatibility.checkReaderWriterCompatibility;
import static org.apache.avro.SchemaNormalization.toParsingForm;
import static org.assertj.core.api.Assertions.assertThat;

import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.Item;
import io.medley.schemas.Selection;
import io.medley.topology.store.StoredFormat;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;

class CompatibilityTest {
  @Test
  void eachStoredRecordIsWrittenUnderItsNewestFrozenSchema() {
    checkStored(Item.getClassSchema(), StoredFormat.ITEM.schemas());
    checkStored(Feed.getClassSchema(), StoredFormat.FEED.schemas());
    checkStored(Selection.getClassSchema(), StoredFormat.SELECTION.schemas());
    checkStored(CatalogSettings.getClassSchema(), StoredFormat.CATALOG_SETTINGS.schemas());
  }

  @Test
  void anItemIsStoredInTheFirstFormatUnlessItHasADescription() {
    Item item = Item.newBuilder().setTitle("Up").setFeatures(List.of(1f, 2f)).setScore(3.0).build();
    byte[] plain = StoredFormat.ITEM.write(item);
    assertThat(plain[0]).isEqualTo((byte) 1);
    assertThat(StoredFormat.ITEM.read(plain)).isEqualTo(item);

    item.setDescription("A house flies south.");
    byte[] described = StoredFormat.ITEM.write(item);
    assertThat(described[0]).isEqualTo((byte) 2);
    assertThat(StoredFormat.ITEM.read(described)).isEqualTo(item);
  }

  @Test
  void feedbackIsFullyCompatibleWithItsFirstRelease() throws IOException {
    try (InputStream first = getClass().getResourceAsStream("Feedback-1.json")) {
      checkBothWays(Feedback.getClassSchema(), new Schema.Parser().parse(first));
    }
  }

  private static void checkStored(Schema current, List<Schema> frozen) {
    assertThat(toParsingForm(current))
        .as("a changed schema needs a new format; see StoredFormat")
        .isEqualTo(toParsingForm(frozen.get(frozen.size() - 1)));
    frozen.forEach(earlier -> checkBothWays(current, earlier));
  }

  private static void checkBothWays(Schema one, Schema other) {
    assertThat(checkReaderWriterCompatibility(one, other).getResult().getIncompatibilities())
        .isEmpty();
    assertThat(checkReaderWriterCompatibility(other, one).getResult().getIncompatibilities())
        .isEmpty();
  }
}
