package io.medley.schemas.registry;

import static io.medley.schemas.MockRegistry.error;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import io.medley.schemas.Feed;
import io.medley.schemas.Item;
import io.medley.schemas.MockRegistry;
import io.medley.schemas.MockRegistry.Answer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Semaphore;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.apache.avro.Schema;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.SerializationException;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RegistryClientTest {
  private static final Schema ITEM = Item.getClassSchema();

  @AutoClose private final MockRegistry registry = new MockRegistry();

  RegistryClientTest() throws IOException {
    registry.serve("/schemas/ids/7", ITEM);
  }

  @Test
  void registersTheSchemaAsItsFileHasIt() throws IOException {
    registry.routes.put("POST /subjects/a%2Fb%20c/versions", new Answer(200, "{\"id\":9}"));

    assertThat(client().register("a/b c", Feed.getClassSchema())).isEqualTo(9);

    String sent =
        new ObjectMapper().readTree(registry.requests.get(0).body()).get("schema").asText();
    Schema file = new Schema.Parser().parse(Path.of("src/main/avro/Feed.avsc").toFile());
    assertThat(sent).isEqualTo(file.toString());
  }

  @Test
  void answersWhileTheCommonPoolIsFull() {
    Semaphore done = new Semaphore(0);
    int workers = ForkJoinPool.getCommonPoolParallelism();
    for (int worker = 0; worker < workers; worker++) {
      ForkJoinPool.commonPool().execute(done::acquireUninterruptibly);
    }
    try {
      assertThat(client("max.retries", "0").schema(7)).isEqualTo(ITEM);
    } finally {
      done.release(workers);
    }
  }

  @Test
  void ridesOutPassingFaults() {
    registry.faults.addAll(
        List.of(error(500, 50001, "store"), new Answer(502, "<html>"), error(429, 42901, "slow")));

    assertThat(client().schema(7)).isEqualTo(ITEM);
    assertThat(registry.requests).hasSize(4);
  }

  @ParameterizedTest
  @CsvSource({
    "500,50001,HTTP 500",
    "503,503,HTTP 503",
    "408,408,HTTP 408",
    "429,42901,HTTP 429",
    "401,401,basic.auth.user.info",
    "403,40301,basic.auth.user.info",
    "404,404,HTTP 404",
    "400,0,not as a registry does",
    "200,0,not as a registry does"
  })
  void anAnswerThatIsNotAboutTheSchemaIsAnOutage(int status, int code, String words) {
    registry.faults.add(error(status, code, "no"));

    assertThatThrownBy(() -> client("max.retries", "0").schema(7))
        .isInstanceOf(RegistryUnavailableException.class)
        .hasMessageContaining(words);
  }

  @Test
  void anUnknownIdIsRefusedWithoutARetry() {
    assertThatThrownBy(() -> client().schema(8))
        .isInstanceOf(SerializationException.class)
        .hasMessage("schema id 8 is unknown to the registry");
    assertThat(registry.requests).hasSize(1);
  }

  @Test
  void aRegistryWithoutGuidsKnowsNone() {
    registry.faults.add(error(404, 404, "HTTP 404 Not Found"));

    assertThatThrownBy(() -> client().schema(new UUID(1, 2)))
        .isInstanceOf(SerializationException.class);
  }

  @Test
  void anIncompatibleSchemaIsRefusedInTheRegistrysWords() {
    registry.faults.add(error(409, 40901, "size has another type"));

    assertThatThrownBy(() -> client().register("s", ITEM))
        .isInstanceOf(SerializationException.class)
        .hasMessageContainingAll("40901", "size has another type");
  }

  @Test
  void failsOverAndStaysWithTheServerThatAnswers() throws IOException {
    try (MockRegistry broken = new MockRegistry()) {
      broken.faults.add(error(503, 503, "down"));
      RegistryClient client =
          client("schema.registry.url", broken.url() + ", " + registry.url() + "/");

      assertThat(List.of(client.schema(7), client.schema(7))).containsOnly(ITEM);
      assertThat(broken.requests).hasSize(1);
    }
  }

  @Test
  void aSilentServerTimesOut() throws IOException {
    try (ServerSocket silent = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      String url = "http://127.0.0.1:" + silent.getLocalPort();
      RegistryClient client =
          client("schema.registry.url", url, "http.read.timeout.ms", "30", "max.retries", "0");

      assertThatThrownBy(() -> client.schema(7))
          .isInstanceOf(RegistryUnavailableException.class)
          .hasMessageContaining("did not answer in 30ms");
    }
  }

  @Test
  void sendsCredentialsFromAPropertyOrTheUrlAndNeverShowsThem() {
    String url = registry.url().replace("://", "://ann:s3cret@");
    client("basic.auth.user.info", "ann:s3cret").schema(7);
    client("schema.registry.url", url).schema(7);
    assertThat(registry.requests)
        .extracting(MockRegistry.Request::authorization)
        .containsExactly("Basic YW5uOnMzY3JldA==", "Basic YW5uOnMzY3JldA==");

    registry.faults.add(error(401, 401, "Unauthorized"));
    assertThatThrownBy(() -> client("schema.registry.url", url, "max.retries", "0").schema(7))
        .hasMessageNotContaining("s3cret");
    assertThatThrownBy(() -> client("schema.registry.url", url + " /"))
        .isInstanceOf(ConfigException.class)
        .hasMessageNotContaining("s3cret");
  }

  @Test
  void aHostMayHaveAnUnderscore() {
    // The mock also acts as the proxy, so that the name need not be looked up.
    ProxySelector usual = ProxySelector.getDefault();
    ProxySelector.setDefault(
        ProxySelector.of(new InetSocketAddress("127.0.0.1", URI.create(registry.url()).getPort())));
    try {
      assertThat(client("schema.registry.url", "http://ann:s3cret@schema_registry:8081/").schema(7))
          .isEqualTo(ITEM);
    } finally {
      ProxySelector.setDefault(usual);
    }
    assertThat(registry.requests.get(0).authorization()).isEqualTo("Basic YW5uOnMzY3JldA==");
  }

  @Test
  void aSubjectIsOpenedToAnySchemaUnlessSomeoneElseManagesIt() {
    registry.routes.put("PUT /config/open-value", new Answer(200, "{}"));
    registry.routes.put(
        "GET /config/own-value", new Answer(200, "{\"compatibilityLevel\":\"FULL\"}"));
    client().allowAnySchema("open");
    client().allowAnySchema("own");
    client("auto.register.schemas", "false").allowAnySchema("open");

    assertThat(registry.requests)
        .filteredOn(request -> request.line().startsWith("PUT"))
        .map(MockRegistry.Request::body)
        .containsExactly("{\"compatibility\":\"NONE\"}");
  }

  @Test
  void followsReferences() {
    registry.serve("/subjects/tag/versions/2", "{\"type\":\"fixed\",\"name\":\"Tag\",\"size\":3}");
    registry.faults.add(
        new Answer(
            200,
            """
            {"schema": "{\\"type\\": \\"array\\", \\"items\\": \\"Tag\\"}",
             "references": [{"name": "Tag", "subject": "tag", "version": 2}]}"""));

    assertThat(client().schema(1).getElementType().getFixedSize()).isEqualTo(3);
  }

  @Test
  void refusesASchemaThatIsNotAvro() {
    registry.faults.add(
        new Answer(200, "{\"schema\":\"message A {}\",\"schemaType\":\"PROTOBUF\"}"));

    assertThatThrownBy(() -> client().schema(1))
        .isInstanceOf(SerializationException.class)
        .hasMessage("schema id 1 is 'PROTOBUF', not Avro");
  }

  @Test
  void trustsOnlyTheCertificatesThatItIsGiven(@TempDir Path folder) throws Exception {
    Path store = folder.resolve("registry.p12");
    HttpsServer https = HttpsServer.create();
    https.setHttpsConfigurator(new HttpsConfigurator(selfSigned(store)));
    try (MockRegistry secure = new MockRegistry(https)) {
      secure.serve("/schemas/ids/7", ITEM);
      Map<String, Object> config = secure.config("max.retries", "0");
      assertThatThrownBy(() -> new RegistryClient(config).schema(7))
          .isInstanceOf(RegistryUnavailableException.class)
          .hasMessageContaining("SSL");

      config.put("schema.registry.ssl.truststore.location", store.toString());
      config.put("schema.registry.ssl.truststore.password", "password");
      assertThat(new RegistryClient(config).schema(7)).isEqualTo(ITEM);
    }
  }

  private static SSLContext selfSigned(Path store) throws Exception {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "keytool").toString());
    String options = "-genkeypair -keyalg EC -dname CN=test -ext san=ip:127.0.0.1";
    command.addAll(List.of(options.split(" ")));
    command.addAll(List.of("-storepass", "password", "-keystore", store.toString()));
    assertThat(new ProcessBuilder(command).start().waitFor()).isZero();
    char[] password = "password".toCharArray();
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(KeyStore.getInstance(store.toFile(), password), password);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    return context;
  }

  private RegistryClient client(String... more) {
    return new RegistryClient(registry.config(more));
  }
}
