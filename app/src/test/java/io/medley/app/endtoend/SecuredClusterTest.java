package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;

import io.medley.app.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The service and its commands over SASL_SSL. The fault run covers SCRAM. */
@Timeout(600)
@Tag("long")
class SecuredClusterTest {
  private static final String PLAIN_LOGIN =
      "org.apache.kafka.common.security.plain.PlainLoginModule required %s;";

  @TempDir Path temp;

  @Test
  void aPasswordWorksAndAWrongOneIsRefusedWithoutShowingEither() throws Exception {
    Map<String, String> users =
        Map.of(
            "listener.name.sasl_ssl.plain.sasl.jaas.config",
            PLAIN_LOGIN.formatted("user_medley=\"login-hunter2\""));
    try (SaslBroker broker = new SaslBroker(temp, "PLAIN", users)) {
      assertServesAndShowsNoSecret(config(broker, plainLogin("login-hunter2")));

      Path wrong = config(broker, plainLogin("wrong-hunter2"));
      Cli refused = Cli.run("feed", "list", "--verbose", "--config", wrong, registry());
      assertThat(refused.exitCode()).isEqualTo(1);
      assertThat(refused.err()).contains("check the sasl.* and ssl.*").doesNotContain("hunter2");
    }
  }

  @Test
  void aSignedTokenFromAnIdentityProviderWorks() throws Exception {
    try (TokenIssuer issuer = new TokenIssuer();
        SaslBroker broker = new SaslBroker(temp, "OAUTHBEARER", issuer.brokerProperties())) {
      assertServesAndShowsNoSecret(config(broker, issuer.clientProperties()));
    }
  }

  @Test
  void aKerberosKeytabWorks() throws Exception {
    try (KerberosRealm realm = new KerberosRealm(temp);
        SaslBroker broker = new SaslBroker(temp, "GSSAPI", realm.brokerProperties())) {
      assertServesAndShowsNoSecret(config(broker, realm.clientProperties()));
    }
  }

  private void assertServesAndShowsNoSecret(Path config) throws Exception {
    Path table = Files.writeString(temp.resolve("t.csv"), "id,title,f0,f1\n1,Up,1,0\n2,Ran,0,1\n");
    try (Deployment service = new Deployment("--verbose", "--config=" + config, registry())) {
      service.medley("load", table, "--catalog=films", "--config", config);
      service.medley("feed", "set", "films/home", "--diversity=0", "--config", config);

      assertThat(service.medley("watch", "--count=1", "--config", config)).contains("Up", "Ran");
      assertThat(service.medley("dead-letters", "--config", config)).isEmpty();
      assertThat(service.terminate()).isZero();
      assertThat(service.log())
          .contains("security.protocol = SASL_SSL", "Successfully logged in")
          .doesNotContain("hunter2");
    }
  }

  private Path config(SaslBroker broker, String login) throws IOException {
    return Files.writeString(
        Files.createTempFile(temp, "medley", ".properties"), broker.clientProperties() + login);
  }

  private static String plainLogin(String password) {
    return "sasl.jaas.config="
        + PLAIN_LOGIN.formatted("username=\"medley\" password=\"" + password + "\"");
  }

  private static String registry() throws IOException {
    return "--schema-registry-url=" + Deployment.embedded().registry();
  }
}
