package io.medley.schemas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NamesTest {
  @Test
  void theFirstSlashEndsTheCatalogue() {
    Key key = Key.fromBytes(new Key("images", "bird/ö.jpg").toBytes());

    assertThat(key.catalog()).isEqualTo("images");
    assertThat(key.name()).isEqualTo("bird/ö.jpg");
    assertThatIllegalArgumentException()
        .isThrownBy(key::requireFeed)
        .withMessageContaining("slash");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "films", "/1", "films/"})
  void aKeyNeedsBothParts(String text) {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Key.parse(text))
        .withMessage("the key '" + text + "' is not of the form catalog/name");
  }

  @Test
  void aKeyIsShortUtf8Text() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Key.fromBytes(new byte[] {'a', '/', -1}))
        .withMessageContaining("not UTF-8");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Key.fromBytes(new byte[] {0, 0, 0, 0, 1, 6, 'a', '/', 'b'}))
        .withMessageContaining("as Avro does");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> new Key("a", "b".repeat(Key.MAX_LENGTH)))
        .withMessageContaining("the most is 2048");
  }

  @Test
  void topicsShareAPrefix() {
    assertThat(Topics.DEFAULT.deadLetters()).isEqualTo("medley.dead-letters");
    assertThat(new Topics("shop.").items()).isEqualTo("shop.items");
    assertThatIllegalArgumentException().isThrownBy(() -> new Topics("a b"));
  }

  @ParameterizedTest
  @CsvSource({
    "250ms,250,250ms",
    "1.5s,1500,1500ms",
    "120 s,120000,2m",
    "1d,86400000,1d",
    "0h,0,0s"
  })
  void durationsAreReadAndWritten(String text, long millis, String written) {
    assertThat(Durations.parse(text)).isEqualTo(Duration.ofMillis(millis));
    assertThat(Durations.format(Duration.ofMillis(millis))).isEqualTo(written);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "5", "-1s", "1w", "99999999999999999999d"})
  void aDurationNeedsANumberAndAUnit(String text) {
    assertThatIllegalArgumentException().isThrownBy(() -> Durations.parse(text));
  }
}
