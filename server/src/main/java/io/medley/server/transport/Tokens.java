package io.medley.server.transport;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.server.settings.Settings;
import io.medley.solvers.Internal;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import org.jspecify.annotations.Nullable;

/**
 * Who may read and who may write. Only digests are kept: they all have one length, so a comparison
 * takes the same time whatever is sent, and there is no token here to be logged.
 */
@Internal
public final class Tokens {
  private static final String BEARER = "Bearer ";

  private final byte @Nullable [] read;
  private final byte @Nullable [] write;

  public Tokens(Settings settings) {
    read = configured(settings, Settings.HTTP_READ_TOKEN);
    write = configured(settings, Settings.HTTP_WRITE_TOKEN);
    if (read != null && MessageDigest.isEqual(read, write)) {
      throw new IllegalArgumentException(
          "http.read.token and http.write.token are the same, so readers could write; change one");
    }
  }

  public boolean areRequired() {
    return read != null || write != null;
  }

  /**
   * Whether the sender of this Authorization header may write.
   *
   * @throws Refusal if they may not even read
   */
  public boolean mayWrite(@Nullable String authorization) {
    if (!areRequired()) {
      return true;
    }
    if (authorization == null
        || !authorization.regionMatches(true, 0, BEARER, 0, BEARER.length())) {
      throw new Refusal(401, "Authorization", "send a token, as Authorization: Bearer TOKEN");
    }
    byte[] sent = digest(authorization.substring(BEARER.length()).strip());
    boolean writer = MessageDigest.isEqual(sent, write);
    boolean reader = MessageDigest.isEqual(sent, read);
    if (!writer && !reader) {
      throw new Refusal(401, "Authorization", "the token is not one of this service's");
    }
    return writer;
  }

  private static byte @Nullable [] configured(Settings settings, String name) {
    if (!settings.has(name)) {
      return null;
    }
    // A ${file:...} that was not filled in would otherwise be a token that anyone can guess.
    if (!settings.text(name).matches("(?!.*\\$\\{)[!-~]{16,1024}")) {
      throw new IllegalArgumentException(
          name
              + " must be 16 or more ASCII characters, without spaces or an unfilled ${...};"
              + " 'openssl rand -hex 16' makes one");
    }
    return digest(settings.text(name));
  }

  private static byte[] digest(String token) {
    try {
      return MessageDigest.getInstance("SHA-256").digest(token.getBytes(UTF_8));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java has SHA-256", e);
    }
  }
}
