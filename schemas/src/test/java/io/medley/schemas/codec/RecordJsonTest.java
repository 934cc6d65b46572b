package io.medley.schemas.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.medley.schemas.Features;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.Records;
import io.medley.schemas.Samples;
import org.apache.avro.specific.SpecificRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RecordJsonTest {
  @ParameterizedTest
  @MethodSource("io.medley.schemas.Samples#all")
  void readsWhatItWrites(SpecificRecord record) {
    assertThat(RecordJson.read(RecordJson.write(record), record.getClass())).isEqualTo(record);
  }

  @Test
  void writesNoUnionWrappersAndNoNaN() {
    Item item = Samples.item();
    item.setCost(Double.NaN);
    item.setFeatures(Features.of(0.1f, Float.NEGATIVE_INFINITY));

    assertThat(RecordJson.write(item))
        .isEqualTo(
            """
            {"title":"Amélie","labels":["Comedy"],"features":[0.1,null],"score":4.5,"cost":null,\
            "url":"u","thumbnail":"AQL9","expiresAt":99,"description":null,"available":false,\
            "group":"g","attributes":{"in":["DE"],"price":19.5,"sale":true,"since":"2030-01-31",\
            "stock":3}}""");
  }

  @Test
  void absentAndNullFieldsTakeTheirDefaults() {
    Feed feed = RecordJson.read("\uFEFF {\"size\": null}\n", Feed.class);

    assertThat(feed.getSize()).isEqualTo(10);
    assertThat(feed.getInterval()).isEqualTo("1s");
    assertThat(feed.getRefine()).isTrue();
  }

  @Test
  void anItemIsAvailableUnlessItSaysOtherwiseAndANullAttributeIsAbsent() {
    Item item = RecordJson.read("{\"available\":null,\"attributes\":{\"a\":null}}", Item.class);

    assertThat(item.getAvailable()).isTrue();
    assertThat(item.getAttributes()).isEmpty();
  }

  @Test
  void takesNoRefineAsWellAsRefine() {
    assertThat(RecordJson.read("{\"noRefine\":true}", Feed.class).getRefine()).isFalse();
    assertThat(RecordJson.read("{\"noRefine\":false}", Feed.class).getRefine()).isTrue();
    assertThat(RecordJson.read("{\"refine\":false}", Feed.class).getRefine()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          Item | {"titel":"x"} | unknown field 'titel'; Item has title, labels
          Item | {"a\\u001b":1} | unknown field 'a<U+001B>'
          Item | {"labels":"Drama"} | labels must be an array, not the text 'Drama'
          Item | {"labels":["a",1]} | labels[1] must be text, not 1
          Item | {"features":[1,null]} | features[1] must be a number, not null
          Item | {"score":{"double":1}} | score must be a number, not an object
          Item | {"attributes":{"size":[38]}} | attributes has [38] for 'size'; a value is
          Item | {"attributes":{"a":{"b":1}}} | attributes has {"b":1} for 'a'
          Item | {"attributes":[]} | attributes must be an object
          Item | {"thumbnail":"!"} | thumbnail must be Base64 text
          Item | {"title":"a","title":"b"} | Duplicate field 'title'
          Item | {"features":[1, | bad JSON at line 1
          Item | {} {} | more follows
          Item | [] | the value must be an object, not an array
          Item | ` ` | the value must be an object, not empty
          Feed | {"size":2.5} | size must be a whole number, not 2.5
          Feed | {"size":3000000000} | size must be a whole number of 32 bits
          Feed | {"limits":{"Drama":"3"}} | limits['Drama'] must be a whole number
          Feed | {"refine":true,"noRefine":true} | contradict
          Feedback | {"kind":"LIKE"} | item is missing
          Feedback | {"item":"a","kind":"love"} | kind must be one of [VIEW, LIKE, DISLIKE, RATING]
          Selection | {"items":[{"gain":true}]} | items[0].gain must be a number, not true
          """)
  void namesWhatIsWrong(String type, String json, String words) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> RecordJson.read(json, Records.empty(type).getClass()))
        .withMessageContaining(words);
  }
}
