package io.medley.embedders;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WordsTest {
  private final Embedder words = Embedders.words();

  @ParameterizedTest
  @CsvSource({
    "The detective and the murders, A murder that baffles detectives, The cook and the gardens",
    "Детектив расследует убийство, Расследование убийства, Повар готовит обед",
    "侦探调查一起谋杀案, 警察正在调查谋杀案, 厨师准备一顿晚餐",
    "探偵が殺人事件を調べています, 殺人事件を追う探偵, 料理人が夕食を作っています",
    "นักสืบสอบสวนคดีฆาตกรรม, ตำรวจตามคดีฆาตกรรม, พ่อครัวทำอาหารเย็น",
    "탐정이 살인사건을 조사한다, 살인사건의 탐정, 요리사가 저녁을 만든다",
    "जासूस हत्या की जांच करता है, हत्या और जासूस, रसोइया खाना बनाता है",
    "المحقق يحقق في جريمة قتل, جَرِيمَة قَتْل غامضة, الطباخ في المطبخ"
  })
  void textsOnOneSubjectAreAlikeInAnyLanguage(String text, String related, String unrelated) {
    assertThat(Cosine.of(words, text, related)).isGreaterThan(0.35);
    assertThat(Cosine.of(words, text, unrelated)).isLessThan(0.2);
  }

  @Test
  void caseAccentsWidthAndPunctuationDoNotCount() {
    assertThat(words.embed(Content.of("CAFÉ, ｎｏｉｒ!")))
        .isEqualTo(words.embed(Content.of("cafe noir")));
  }

  @Test
  void theTitleCountsForMoreThanTheDescription() {
    Content item = Content.of("garden", "kettle");

    assertThat(Cosine.of(words, item, Content.of("garden")))
        .isGreaterThan(Cosine.of(words, item, Content.of("kettle")) + 0.2);
  }

  @Test
  void anItemWithoutWordsGetsABlankVector() {
    assertThat(words.embed(Content.of("", " -- "))).hasSize(words.dimension()).containsOnly(0);
  }

  @Test
  void vectorsStayComparableWithThoseThatAreStored() {
    float[] vector = words.embed(Content.of("Red kettles", "The kettle boils 1.7 litres. 水壶"));

    assertThat(Arrays.hashCode(vector))
        .as("other vectors need another name")
        .isEqualTo(-1335586345);
  }
}
