package io.medley.server.transport;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.Item;
import io.medley.schemas.Key;
import io.medley.solvers.Selector;
import io.medley.solvers.catalog.Catalog;
import io.medley.topology.Conversions;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RefusalTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          item | {'title': | body | malformed
          item | [] | body | wrong-type
          item | {'titel':'Up'} | titel | unknown-field
          item | {'labels':['size',7]} | labels | wrong-type
          item | {'labels':['']} | labels | out-of-range
          item | {'features':[1,NaN]} | features | out-of-range
          item | {'score':1e999} | score | out-of-range
          item | {'cost':-1} | cost | out-of-range
          item | {'thumbnail':'?'} | thumbnail | wrong-type
          item | {'expiresAt':1800000000} | expiresAt | out-of-range
          feed | {'size':0} | size | out-of-range
          feed | {'limits':{'size':-1}} | limits | out-of-range
          feed | {'limits':{'size':'x'}} | limits | wrong-type
          feed | {'atLeast':{'a*':1}} | atLeast | out-of-range
          feed | {'atLeast':{'a':2},'limits':{'a':1}} | atLeast | conflict
          feed | {'algorithm':'size'} | algorithm | unknown-name
          feed | {'algorithm':'greedy','sets':3} | algorithm | conflict
          feed | {'objective':'best'} | objective | unknown-name
          feed | {'similarity':'near'} | similarity | unknown-name
          feed | {'decay':0} | decay | out-of-range
          feed | {'epsilon':7} | epsilon | out-of-range
          feed | {'sets':0} | sets | out-of-range
          feed | {'keepProbability':2} | keepProbability | out-of-range
          feed | {'interval':'soon'} | interval | out-of-range
          feed | {'refine':true,'noRefine':true} | refine | conflict
          feed | {'noRefine':1} | noRefine | wrong-type
          feed | {'pin':['a'],'exclude':['a']} | pin | conflict
          feed | {'pin':['absent']} | pin | conflict
          feedback | {} | item | missing
          feedback | {'item':'a','kind':'LOVE'} | kind | wrong-type
          feedback | {'item':'a','kind':'RATING'} | value | missing
          feedback | {'item':'a','timestamp':1800000000} | timestamp | out-of-range
          """)
  void aBadRecordIsRefusedWithItsFieldAndKind(
      String record, String json, String field, String kind) {
    RawJson body = new RawJson("", json.replace('\'', '"').getBytes(UTF_8));

    JsonNode problem = refusalOf(() -> check(record, body));

    assertThat(problem.path("field").asText()).isEqualTo(field);
    assertThat(problem.path("kind").asText()).isEqualTo(kind);
  }

  @Test
  void aFieldIsNeverGuessedFromAMessage() {
    JsonNode problem =
        refusalOf(
            () -> {
              throw new IllegalArgumentException("size and score are only words here");
            });

    assertThat(problem.path("field").asText()).isEqualTo("body");
  }

  private static Object check(String record, RawJson body) {
    return switch (record) {
      case "item" -> Conversions.catalogItem("a", body.as(Item.class));
      case "feed" ->
          Selector.of(new Catalog()).options(Conversions.options(body.as(Feed.class))).select();
      default -> Conversions.reaction(new Key("c", "u"), body.as(Feedback.class), 0);
    };
  }

  private static JsonNode refusalOf(Supplier<Object> check) {
    return catchThrowableOfType(Refusal.class, () -> Refusal.checking("", check)).document();
  }
}
