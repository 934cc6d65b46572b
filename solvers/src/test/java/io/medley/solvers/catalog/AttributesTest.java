package io.medley.solvers.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.solvers.InvalidValueException;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AttributesTest {
  private static final CatalogItem ITEM = CatalogItem.of("a", List.of(), 1);

  @Test
  void everyNumberIsADoubleAndOtherFieldsKeepTheAttributes() {
    CatalogItem item =
        ITEM.withAttributes(Map.of("stock", 3, "price", 19.9f, "code", "1234-56-78"))
            .withGroup("g")
            .withAvailable(false)
            .withScore(1.0)
            .withFeatures(2);

    assertThat(item.attributes())
        .isEqualTo(Map.of("stock", 3.0, "price", 19.9, "code", "1234-56-78"));
    assertThat(Attributes.plain(item.attributes()))
        .containsEntry("stock", 3L)
        .containsEntry("price", 19.9);
    assertThat(item.group()).isEqualTo("g");
    assertThat(item.available()).isFalse();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "2030-01-31",
        "2030-01-31T00:00Z",
        "2030-01-31 00:00:00",
        "2030-01-31T02:00:00.000+02:00",
        "2030-01-30T19:00:00-0500",
        "2030-01-31 01:00:00+01"
      })
  void isoTextIsATime(String text) {
    assertThat(ITEM.withAttributes(Map.of("since", text)).attributes())
        .containsEntry("since", Instant.parse("2030-01-31T00:00:00Z"));
  }

  @Test
  void refusesWhatIsPastALimitByName() {
    refused(Map.of("price", Double.NaN), "attributes.price must be a finite number");
    refused(Map.of("note", "x".repeat(2_001)), "attributes.note has 2001 characters");
    refused(Map.of("in", Collections.nCopies(1_001, "x")), "attributes.in has 1001 entries");
    refused(Map.of("sizes", List.of(38)), "may hold only text");
    refused(Map.of("cost", 1), "attributes.cost is a field of the item itself");
    refused(Map.of("", 1), "a name in attributes has 0 characters");
    refused(
        IntStream.range(0, 101).boxed().collect(Collectors.toMap(i -> "a" + i, i -> i)),
        "101 attributes");
  }

  private static void refused(Map<String, ?> attributes, String words) {
    assertThatThrownBy(() -> ITEM.withAttributes(attributes))
        .isInstanceOf(InvalidValueException.class)
        .hasMessageContaining(words);
  }
}
