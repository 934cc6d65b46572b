package io.medley.app.endtoend;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.medley.server.http.Ports;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.Base64;
import java.util.Map;
import org.jose4j.jwk.JsonWebKeySet;
import org.jose4j.jwk.RsaJsonWebKey;
import org.jose4j.jwk.RsaJwkGenerator;
import org.jose4j.jws.AlgorithmIdentifiers;
import org.jose4j.jws.JsonWebSignature;
import org.jose4j.jwt.JwtClaims;
import org.jose4j.lang.JoseException;

/** An OAuth identity provider on loopback, which gives its one client a signed token. */
final class TokenIssuer implements AutoCloseable {
  /** Kafka calls only the URLs that this system property lists. */
  static final String ALLOWED_URLS = "org.apache.kafka.sasl.oauthbearer.allowed.urls";

  private static final String KAFKA = "org.apache.kafka.common.security.oauthbearer.";
  private static final String LOGIN = KAFKA + "OAuthBearerLoginModule required;";
  private static final String SECRET = "client-hunter2";

  private final HttpServer server;
  private final String url;

  TokenIssuer() throws IOException, JoseException {
    RsaJsonWebKey key = RsaJwkGenerator.generateJwk(2048);
    key.setKeyId("only");
    server = HttpServer.create(new InetSocketAddress(Ports.LOOPBACK, 0), 0);
    url = "http://" + Ports.LOOPBACK + ":" + server.getAddress().getPort();
    String grant = "{\"access_token\":\"" + token(key) + "\"}";
    String credentials =
        "Basic " + Base64.getEncoder().encodeToString(("medley:" + SECRET).getBytes(UTF_8));
    server.createContext("/keys", call -> answer(call, 200, new JsonWebKeySet(key).toJson()));
    server.createContext(
        "/token",
        call -> {
          boolean known = credentials.equals(call.getRequestHeaders().getFirst("Authorization"));
          answer(call, known ? 200 : 401, known ? grant : "{}");
        });
    server.start();
    System.setProperty(ALLOWED_URLS, url + "/keys," + url + "/token");
  }

  Map<String, String> brokerProperties() {
    return Map.of(
        "listener.name.sasl_ssl.oauthbearer.sasl.jaas.config",
        LOGIN,
        "listener.name.sasl_ssl.oauthbearer.sasl.server.callback.handler.class",
        KAFKA + "OAuthBearerValidatorCallbackHandler",
        "sasl.oauthbearer.jwks.endpoint.url",
        url + "/keys",
        "sasl.oauthbearer.expected.issuer",
        url,
        "sasl.oauthbearer.expected.audience",
        "kafka");
  }

  String clientProperties() {
    return """
        sasl.jaas.config=%s
        sasl.login.callback.handler.class=%sOAuthBearerLoginCallbackHandler
        sasl.oauthbearer.token.endpoint.url=%s/token
        sasl.oauthbearer.client.credentials.client.id=medley
        sasl.oauthbearer.client.credentials.client.secret=%s
        """
        .formatted(LOGIN, KAFKA, url, SECRET);
  }

  @Override
  public void close() {
    System.clearProperty(ALLOWED_URLS);
    server.stop(0);
  }

  private String token(RsaJsonWebKey key) throws JoseException {
    JwtClaims claims = new JwtClaims();
    claims.setSubject("medley");
    claims.setIssuer(url);
    claims.setAudience("kafka");
    claims.setIssuedAtToNow();
    claims.setExpirationTimeMinutesInTheFuture(60);
    JsonWebSignature signed = new JsonWebSignature();
    signed.setPayload(claims.toJson());
    signed.setKey(key.getPrivateKey());
    signed.setKeyIdHeaderValue(key.getKeyId());
    signed.setAlgorithmHeaderValue(AlgorithmIdentifiers.RSA_USING_SHA256);
    return signed.getCompactSerialization();
  }

  private static void answer(HttpExchange call, int status, String json) throws IOException {
    try (call) {
      byte[] body = json.getBytes(UTF_8);
      call.sendResponseHeaders(status, body.length);
      call.getResponseBody().write(body);
    }
  }
}
