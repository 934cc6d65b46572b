package io.medley.schemas.registry;

import static io.medley.schemas.registry.SchemaMark.Part.VALUE;

import com.fasterxml.jackson.core.JacksonException;
import io.medley.schemas.Internal;
import io.medley.schemas.Item;
import io.medley.schemas.RecordSerde;
import io.medley.schemas.codec.AvroBinary;
import java.io.InterruptedIOException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericContainer;
import org.apache.avro.specific.SpecificRecord;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.serialization.Serde;
import org.jspecify.annotations.Nullable;

/** A serde of the user's choice, such as Confluent's, with its outages told from its refusals. */
@Internal
public final class PluggedFraming implements Framing {
  static {
    // Such a serde finds classes by name, which Avro refuses unless they are listed as trusted.
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(),
            type ->
                type.getPackage() == Item.class.getPackage()
                    && GenericContainer.class.isAssignableFrom(type)));
  }

  private static final int MOST_SCHEMAS = 1_000;

  private final Serde<Object> serde;
  private final Class<? extends SpecificRecord> type;

  /** Medley's own client; null where it cannot take the serde's settings. */
  private final @Nullable RegistryClient registry;

  /** For each schema that has been met, Medley's own reader if the serde's will not do. */
  private final Map<SchemaMark, Optional<AvroBinary<?>>> ownReaders = new ConcurrentHashMap<>();

  @SuppressWarnings("unchecked")
  public PluggedFraming(
      String className, Class<? extends SpecificRecord> type, Map<String, ?> config) {
    try {
      serde = Class.forName(className).asSubclass(Serde.class).getConstructor().newInstance();
    } catch (ReflectiveOperationException | ClassCastException e) {
      throw new ConfigException(
          RecordSerde.SERDE_CLASS,
          className,
          "it must be a Serde on the class path, with a public constructor without arguments");
    }
    this.type = type;
    Map<String, Object> settings = new RegistrySettings(config).forConfluent();
    // Otherwise Confluent's looks for a class with the name of the writer's record.
    settings.put("specific.avro.value.type", type);
    // The generated classes add hints to their schemas that the .avsc files lack.
    settings.putIfAbsent("avro.remove.java.properties", "true");
    settings.putIfAbsent("avro.fail.on.trailing.data", "true");
    // Its default first asks a route that few registries have, and fails on any answer but 404.
    settings.putIfAbsent(
        "value.subject.name.strategy", "io.confluent.kafka.serializers.subject.TopicNameStrategy");
    serde.configure(settings, false);
    registry = ownClient(config);
  }

  @Override
  public byte[] write(String topic, Headers headers, SpecificRecord record) {
    return call(() -> serde.serializer().serialize(topic, headers, record));
  }

  @Override
  public Object read(String topic, Headers headers, byte[] value) {
    Object record;
    try {
      record = call(() -> serde.deserializer().deserialize(topic, headers, value));
    } catch (RegistryUnavailableException e) {
      if (httpFailures(e).findAny().isPresent()) {
        refuseIfTheRegistryDoes(VALUE.mark(topic, headers, value), e);
      }
      throw e;
    } catch (SerializationException e) {
      if (registry != null && causes(e).anyMatch(JacksonException.class::isInstance)) {
        // Something other than a registry may have answered, which Medley's client waits out.
        VALUE.mark(topic, headers, value).fetchFrom(registry);
      }
      return readIfForeign(topic, headers, value).orElseThrow(() -> e);
    }
    return readIfForeign(topic, headers, value).orElse(record);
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

  /**
   * Reads another producer's record. Avro's own rules would pass over its {@code expires_at}, and
   * take its microseconds for milliseconds. The serde goes first, to show that the registry is up.
   */
  private Optional<Object> readIfForeign(String topic, Headers headers, byte[] value) {
    if (registry == null) {
      return Optional.empty();
    }
    SchemaMark mark = VALUE.mark(topic, headers, value);
    Optional<AvroBinary<?>> reader = ownReaders.get(mark);
    if (reader == null) {
      reader =
          schemaOf(mark, registry)
              .filter(this::isForeign)
              .map(writer -> new AvroBinary<>(writer, type));
      if (ownReaders.size() >= MOST_SCHEMAS) {
        ownReaders.clear();
      }
      ownReaders.put(mark, reader);
    }
    return reader.map(own -> own.read(value, mark.avroStart()));
  }

  private boolean isForeign(Schema writer) {
    String text = writer.toString();
    return !writer.getFullName().equals(type.getName())
        || text.contains("\"logicalType\"")
        || text.contains("\"connect.name\"");
  }

  /** Empty where only the serde can log in, as with OAuth. */
  private static Optional<Schema> schemaOf(SchemaMark mark, RegistryClient registry) {
    try {
      return Optional.of(mark.fetchFrom(registry));
    } catch (SerializationException | RegistryUnavailableException e) {
      return Optional.empty();
    }
  }

  /** Medley's own client can tell a registry's no from an outage where the serde cannot. */
  private void refuseIfTheRegistryDoes(SchemaMark mark, RegistryUnavailableException outage) {
    try {
      if (registry != null) {
        mark.fetchFrom(registry);
      }
    } catch (RegistryUnavailableException noOpinion) {
      outage.addSuppressed(noOpinion);
    }
  }

  private static @Nullable RegistryClient ownClient(Map<String, ?> config) {
    try {
      return new RegistryClient(config);
    } catch (ConfigException onlyForTheSerde) {
      return null;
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
