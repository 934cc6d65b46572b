package io.medley.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.databind.JsonNode;
import io.javalin.Javalin;
import io.medley.server.http.HealthRoutes;
import io.medley.server.settings.Settings;
import io.medley.server.transport.Call;
import io.medley.server.transport.Tokens;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What can be checked without opening a socket. */
class ApiTest {
  private static final String TOKEN = "0123456789abcdef";

  @Test
  void theDescriptionHasExactlyTheRealRoutes() throws IOException {
    JsonNode description = Call.JSON.readTree(OpenApi.document());
    List<String> described = new ArrayList<>();
    for (var path : description.path("paths").properties()) {
      path.getValue()
          .fieldNames()
          .forEachRemaining(method -> described.add(method.toUpperCase() + " " + path.getKey()));
    }

    try (Api api =
        new Api(new ApiSettings(Settings.defaults()), new HealthRoutes(() -> true, () -> true))) {
      Javalin unstarted = Javalin.create(config -> api.addTo(config.routes));
      assertThat(unstarted.unsafe.internalRouter.allHttpHandlers())
          .map(route -> route.endpoint.method + " " + route.endpoint.path)
          .map(route -> route.replace('<', '{').replace('>', '}'))
          .filteredOn(route -> !route.startsWith("HEAD "))
          .containsExactlyInAnyOrderElementsOf(described);
    }
    assertThat(description.findValuesAsText("operationId")).doesNotHaveDuplicates();
    assertThat(description.findValuesAsText("$ref"))
        .allMatch(reference -> description.at(reference.substring(1)).isObject());
    assertThat(description.at("/components/schemas/Feed/properties/size/default").asInt())
        .isEqualTo(10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.1"})
  void anAddressBeyondLoopbackNeedsAToken(String host) {
    Settings open = Settings.defaults().with(Settings.HTTP_HOST, host);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> new ApiSettings(open))
        .withMessageContaining("http.write.token");
    Tokens readOnly = new ApiSettings(open.with(Settings.HTTP_READ_TOKEN, TOKEN)).tokens;
    assertThat(readOnly.mayWrite("bearer " + TOKEN)).isFalse();
  }

  @ParameterizedTest
  @ValueSource(strings = {"hunter2", "${file:/run/secrets/medley:token}", TOKEN})
  void aWeakTokenIsRefusedAndNotRepeated(String token) {
    Settings settings =
        Settings.defaults()
            .with(Settings.HTTP_READ_TOKEN, TOKEN)
            .with(Settings.HTTP_WRITE_TOKEN, token);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> new ApiSettings(settings))
        .withMessageContaining("http.write.token")
        .withMessageNotContaining(token);
    assertThat(settings.passedThrough()).doesNotContainValue(token);
  }
}
