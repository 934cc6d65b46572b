package io.medley.embedders;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PlainTextTest {
  @Test
  void markupDoesNotChangeAVector() {
    Content marked =
        Content.of(
            "Salt &amp; pepper", "<style>p {color: red}</style><p class=x>A mill</p><p>of oak</p>");
    Content plain = Content.of("Salt & pepper", "A mill of oak");

    assertThat(marked.text()).isEqualTo(plain.text());
    assertThat(Embedders.words().embed(marked)).isEqualTo(Embedders.words().embed(plain));
  }

  @ParameterizedTest
  @ValueSource(strings = {"for x<y and all z", "R&D  at AT&T", "1 < 2 > 0", "I <3 tea"})
  void textWithoutMarkupStaysAsItIs(String text) {
    assertThat(Markup.strip(text)).isEqualTo(text);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "true | Waterproof hiking boots with a Vibram sole and a Gore-Tex lining, sizes 38 to 47",
        "true | Amélie, a shy waitress in Montmartre, decides to change the lives of those around her",
        "false | Wasserdichte Wanderschuhe aus Leder mit griffiger Sohle für lange Touren im Gebirge",
        "false | Chaussures de randonnée imperméables en cuir, avec une semelle qui accroche bien",
        "false | Botas de montaña impermeables de cuero, con una suela que agarra bien en caminos mojados",
        "false | Непромокаемые ботинки из кожи для долгих походов",
        "false | 中国山水文化大学生的生活日子，上下古今天地人"
      })
  void theModelIsForEnglish(boolean suits, String text) {
    Readability readability = new Readability();
    readability.note("a", () -> Content.of(text, text));

    assertThat(readability.suitsTheModel(true)).isEqualTo(suits);
  }

  @Test
  void aFewRareWordsAreNotTakenForAnotherLanguage() {
    Readability readability = new Readability();
    readability.note("a", () -> Content.of("Moisturising sunscreen"));

    assertThat(readability.suitsTheModel(true)).isTrue();
  }

  @Test
  void theFirstItemsOfACatalogueCountNoMoreThanTheOthers() {
    Readability readability = new Readability();
    for (int i = 0; i < 3_000; i++) {
      String text = i < 600 ? "a warm coat for the winter" : "тёплое пальто на зиму";
      readability.note("item" + i, () -> Content.of(text));
    }
    assertThat(readability.suitsTheModel(true)).isFalse();

    for (int i = 600; i < 3_000; i++) {
      readability.forget("item" + i);
    }
    assertThat(readability.suitsTheModel(false)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({
    "qwzx plorf 88812,false",
    "asdfghjkl,false",
    "咖啡,false",
    "*,false",
    "🎧,false",
    "sourdough,true",
    "tea,true"
  })
  void theModelMakesNoSenseOfRandomLetters(String text, boolean sense) throws IOException {
    assertThat(ModelFiles.bundledTokenizer().makesSenseOf(text)).isEqualTo(sense);
  }
}
