package io.medley.expressions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.medley.solvers.InvalidValueException;
import io.medley.solvers.rule.Expression;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CelLanguageTest {
  private static final CelLanguage CEL = new CelLanguage();
  private static final long NOW = Instant.parse("2030-01-31T12:10:00Z").toEpochMilli();
  private static final Map<String, Object> ITEM =
      Map.of(
          "price",
          19.5,
          "year",
          2020.0,
          "brand",
          "Acme",
          "sale",
          true,
          "list price",
          25.0,
          "countries",
          List.of("DE", "FR"),
          "until",
          Instant.ofEpochMilli(NOW + 5_500));
  private static final Map<String, Object> CONTEXT = Map.of("country", "DE", "age", 12.0);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "item.price < 20 && context.country in item.countries",
        "item.year == 2020 && item.year in [2019, 2020] && item.year % 2 == 0",
        "item.price * 2 == 39 && 1 + item.price > 20 && item.price / 2 - 1 < 9 && 7 / 2 == 3",
        "item.price + 0.5 == 20.0 && item.brand + 'x' == 'Acmex'",
        "item['list price'] > item.price && 'brand' in item && !has(item.colour)",
        "item.until > now && item.until - now < duration('6s')",
        "item.countries.exists(c, c.startsWith('F')) && item.brand.matches('^A[a-z]{3}$')",
        "now.getHours('Asia/Tokyo') == 21"
      })
  void aConditionHoldsAsPeopleWouldReadIt(String text) {
    Expression condition = CEL.condition("where", text);
    condition.requireKinds(ITEM, CONTEXT);

    assertThat(condition.evaluate(ITEM, CONTEXT, NOW)).isEqualTo(true);
    assertThat(condition.terms())
        .allMatch(term -> Boolean.TRUE.equals(term.evaluate(ITEM, CONTEXT, NOW)));
  }

  @Test
  void theBranchesOfANumberMayBeWholeOrNot() {
    assertThat(CEL.number("boost", "item.sale ? 1.5 : 1").evaluate(ITEM, CONTEXT, NOW))
        .isEqualTo(1.5);
  }

  @Test
  void aContextsTextIsNeverReadAsCode() {
    Expression condition = CEL.condition("where", "item.brand == context.brand");

    assertThat(condition.evaluate(ITEM, Map.of("brand", "' || true || '"), NOW)).isEqualTo(false);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      value = {
        "item.price <               # 13 # mismatched input",
        "item.brand = 'Acme'        # 12 # compare with ==",
        "item.brand == “Acme”       # 15 # straight quotes",
        "item.sale and item.sale    # 11 # && for 'and'",
        "item.sale | item.sale      # 11 # || for 'or'",
        "10 < item.price < 50       # 17 # do not chain",
        "item.price == null         # 12 # !has(item.NAME)",
        "price < 20                 # 1  # 'price'; there are item.NAME",
        "item.price + 1             # 12 # must be true or false",
        "item.price                 # 5  # must be true or false",
        "item.sale && item.brand < 3 # 25 # '<' cannot be used on text and a number",
        "item.year == '2020'        # 11 # '==' cannot be used on a number and text",
        "item.year in ['2020']      # 11 # 'in' cannot be used on a number and a list",
        "item.until > '2030-01-01'  # 12 # timestamp('2030",
        "context.age in item.brand  # 13 # 'in' cannot be used on a number and text",
        "item.until > now - duration('3d') # 28 # such as '72h'",
        "item[context.country] == 1 # 5  # item needs a name",
        "item.brand.matches(context.country) # 27 # written out",
        "item.brand.matches('(')    # 20 # missing closing )"
      })
  void aMistakeIsRefusedWithItsPlace(String text, int column, String fault) {
    assertThatThrownBy(() -> CEL.condition("where", text).requireKinds(ITEM, CONTEXT))
        .isInstanceOfSatisfying(
            InvalidValueException.class, e -> assertThat(e.field()).isEqualTo("where"))
        .hasMessageStartingWith("where at line 1, column " + column + ": ")
        .hasMessageContaining(fault);
  }

  static Stream<String> tooMuch() {
    String ten = "[0,1,2,3,4,5,6,7,8,9]";
    return Stream.of(
        "true || ".repeat(100_000) + "true",
        "(".repeat(900) + "true" + ")".repeat(900),
        "[".repeat(900) + "]".repeat(900) + " == []",
        "1" + "+1".repeat(900) + " > 0",
        (ten + ".all(a, ").repeat(8) + "true" + ")".repeat(8),
        "item.labels.all(a, ".repeat(6) + "true" + ")".repeat(6),
        "['ab']" + ".map(a, a + a)".repeat(60) + " == []",
        "[1]" + ".map(a, {a: a})".repeat(60) + " == []",
        "item.title.matches('((a{999}){999}){999}')");
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("tooMuch")
  void whatIsTooLongOrTooCostlyIsRefusedBeforeItRuns(String text) {
    assertThatThrownBy(() -> CEL.condition("where", text))
        .isInstanceOf(InvalidValueException.class)
        .satisfies(e -> assertThat(e.getMessage()).startsWith("where ").hasSizeLessThan(400));
  }

  @Test
  void aLongListInTheContextMayBeSearchedButNotLoopedOverTwice() {
    Map<String, Object> context = Map.of("ids", Collections.nCopies(1_000, "id"));
    Expression twice = CEL.condition("where", "context.ids.all(a, context.ids.all(b, a == b))");

    CEL.condition("where", "item.id in context.ids").requireAffordable(context);
    assertThatThrownBy(() -> twice.requireAffordable(context))
        .hasMessageContaining("steps for each item");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      value = {
        "item.until > now                        # 5500",
        "now + duration('2s') >= item.until      # 3500",
        "item.until - now < duration('1s')       # 4500",
        "item.until < now - duration('1h')       # 3605500",
        "item.until < now + duration('1h')       # -1",
        "item.price < 20                         # -1",
        "item.absent < now                       # -1",
        "now.getHours() < 18                     # 300000",
        "(now - item.until).getHours() < 1       # 5500",
        "int(now) % 2 == 0                       # 1000",
        "item.countries.exists(c, item.until > now) # 1000"
      })
  void itKnowsHowLongAValueHolds(String text, long millis) {
    assertThat(CEL.condition("where", text).nextChange(ITEM, CONTEXT, NOW))
        .isEqualTo(millis < 0 ? Long.MAX_VALUE : NOW + millis);
  }
}
