package io.medley.schemas;

import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;

/** A serde of the user's choice, such as Confluent's, with its outages told from its refusals. */
final class PluggedFraming implements Framing {
  // Confluent's RestClientException ends its message with the registry's error code.
  private static final Pattern OUTAGE = Pattern.compile("error code: (5\\d\\d|401|403|408|429)");

  private static final Pattern NO_ACCESS = Pattern.compile("error code: (401|403)");

  // These can be about one record: 403, and the client's code for an answer that it cannot parse.
  private static final Pattern UNCLEAR = Pattern.compile("error code: (403|50005)");

  static {
    // Such a serde finds classes by name, which Avro refuses unless they are listed as trusted.
    ClassSecurityValidator.Builder records = ClassSecurityValidator.builder();
    List.of(Item.class, Feed.class, Feedback.class, FeedbackKind.class).forEach(records::add);
    List.of(Selection.class, SelectedItem.class, LimitUse.class).forEach(records::add);
    records.add(CatalogSettings.class);
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(ClassSecurityValidator.getGlobal(), records.build()));
  }

  private final Serde<Object> serde;
  private final Map<String, ?> config;
  private volatile @Nullable RegistryClient secondOpinion;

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
    this.config = new HashMap<>(config);
  }

  @Override
  public byte[] write(String topic, Headers headers, SpecificRecord record) {
    return call(() -> serde.serializer().serialize(topic, headers, record));
  }

  @Override
  public Object read(String topic, Headers headers, byte[] value) {
    try {
      return call(() -> serde.deserializer().deserialize(topic, headers, value));
    } catch (RegistryUnavailableException e) {
      if (causes(e).anyMatch(cause -> mentions(cause, UNCLEAR))) {
        refuseIfTheRegistryDoes(SchemaMark.Part.VALUE.mark(topic, headers, value), e);
      }
      throw e;
    }
  }

  @Override
  public void close() {
    serde.close();
  }

  private static <T> T call(Supplier<T> action) {
    try {
      return action.get();
    } catch (RuntimeException e) {
      Throwable outage =
          causes(e).filter(PluggedFraming::isOutage).findFirst().orElseThrow(() -> e);
      boolean refusal =
          causes(e)
              .anyMatch(
                  cause -> cause instanceof AuthorizationException || mentions(cause, NO_ACCESS));
      throw new RegistryUnavailableException(
          "the schema registry is unavailable: " + outage, refusal, e);
    }
  }

  /** Medley's own client can tell a registry's no from an outage where the serde cannot. */
  private void refuseIfTheRegistryDoes(SchemaMark mark, RegistryUnavailableException outage) {
    try {
      RegistryClient registry = secondOpinion;
      if (registry == null) {
        registry = new RegistryClient(config);
        secondOpinion = registry;
      }
      mark.fetchFrom(registry);
    } catch (ConfigException | RegistryUnavailableException noOpinion) {
      outage.addSuppressed(noOpinion);
    }
  }

  private static Stream<Throwable> causes(Throwable fault) {
    return Stream.iterate(fault, Objects::nonNull, Throwable::getCause);
  }

  private static boolean mentions(Throwable fault, Pattern errorCode) {
    return errorCode.matcher(String.valueOf(fault.getMessage())).find();
  }

  private static boolean isOutage(Throwable fault) {
    return fault instanceof RetriableException
        || fault instanceof AuthenticationException
        || fault instanceof AuthorizationException
        || fault instanceof SocketException
        || fault instanceof UnknownHostException
        || fault instanceof InterruptedIOException
        || fault instanceof SSLException
        || mentions(fault, OUTAGE);
  }
}
