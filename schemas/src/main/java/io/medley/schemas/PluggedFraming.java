package io.medley.schemas;

import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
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
  static {
    // Such a serde finds classes by name, which Avro refuses unless they are listed as trusted.
    ClassSecurityValidator.Builder records = ClassSecurityValidator.builder();
    List.of(Item.class, Feed.class, Feedback.class, FeedbackKind.class).forEach(records::add);
    List.of(Selection.class, SelectedItem.class, Reason.class, LimitUse.class)
        .forEach(records::add);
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
      if (httpFailures(e).findAny().isPresent()) {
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
          causes(e).anyMatch(AuthorizationException.class::isInstance)
              || httpFailures(e).anyMatch(HttpFailure::deniesAccess);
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

  private static Stream<HttpFailure> httpFailures(Throwable fault) {
    return causes(fault).flatMap(cause -> HttpFailure.of(cause).stream());
  }

  private static boolean isOutage(Throwable fault) {
    return fault instanceof RetriableException
        || fault instanceof AuthenticationException
        || fault instanceof AuthorizationException
        || fault instanceof SocketException
        || fault instanceof UnknownHostException
        || fault instanceof InterruptedIOException
        || fault instanceof SSLException
        || HttpFailure.of(fault).filter(HttpFailure::mayBeAnOutage).isPresent();
  }

  /** The HTTP status and the registry's error code that an exception carries. */
  private record HttpFailure(int status, int code) {
    /** What Confluent's client gives as the code of an answer that it cannot parse. */
    private static final int UNREADABLE_ANSWER = 50005;

    /** Confluent's RestClientException is not on the class path here, so it is asked by name. */
    static Optional<HttpFailure> of(Throwable fault) {
      try {
        return fault.getClass().getMethod("getStatus").invoke(fault) instanceof Integer status
                && fault.getClass().getMethod("getErrorCode").invoke(fault) instanceof Integer code
            ? Optional.of(new HttpFailure(status, code))
            : Optional.empty();
      } catch (ReflectiveOperationException anotherKindOfException) {
        return Optional.empty();
      }
    }

    boolean deniesAccess() {
      return status == 401 || status == 403;
    }

    boolean mayBeAnOutage() {
      return status >= 500
          || status == 408
          || status == 429
          || deniesAccess()
          || code == UNREADABLE_ANSWER;
    }
  }
}
