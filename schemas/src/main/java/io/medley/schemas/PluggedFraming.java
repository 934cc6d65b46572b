package io.medley.schemas;

import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import javax.net.ssl.SSLException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serde;

/** A serde of the user's choice, such as Confluent's, with its outages told from its refusals. */
final class PluggedFraming implements Framing {
  // Confluent's RestClientException ends its message with the registry's error code.
  private static final Pattern OUTAGE = Pattern.compile("error code: (5\\d\\d|401|403|408|429)");

  static {
    // Such a serde finds classes by name, which Avro refuses unless they are listed as trusted.
    ClassSecurityValidator.Builder records = ClassSecurityValidator.builder();
    List.of(Item.class, Feed.class, Feedback.class, FeedbackKind.class).forEach(records::add);
    List.of(Selection.class, SelectedItem.class, LimitUse.class).forEach(records::add);
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(ClassSecurityValidator.getGlobal(), records.build()));
  }

  private final Serde<Object> serde;

  @SuppressWarnings("unchecked")
  PluggedFraming(String className, Map<String, ?> config) {
    try {
      serde = Class.forName(className).asSubclass(Serde.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException | ClassCastException e) {
      throw new ConfigException(
          RecordSerde.SERDE_CLASS,
          className,
          "it must be a Serde on the class path, with a public constructor without arguments");
    }
    serde.configure(config, false);
  }

  @Override
  public byte[] write(String topic, Headers headers, SpecificRecord record) {
    return call(() -> serde.serializer().serialize(topic, headers, record));
  }

  @Override
  public Object read(String topic, Headers headers, byte[] value) {
    return call(() -> serde.deserializer().deserialize(topic, headers, value));
  }

  @Override
  public void close() {
    serde.close();
  }

  private static <T> T call(Supplier<T> action) {
    try {
      return action.get();
    } catch (RuntimeException e) {
      for (Throwable cause = e; cause != null; cause = cause.getCause()) {
        if (isOutage(cause)) {
          throw new RegistryUnavailableException("the schema registry is unavailable: " + cause, e);
        }
      }
      throw e;
    }
  }

  private static boolean isOutage(Throwable fault) {
    return fault instanceof RetriableException
        || fault instanceof AuthenticationException
        || fault instanceof AuthorizationException
        || fault instanceof SocketException
        || fault instanceof UnknownHostException
        || fault instanceof InterruptedIOException
        || fault instanceof SSLException
        || OUTAGE.matcher(String.valueOf(fault.getMessage())).find();
  }
}
