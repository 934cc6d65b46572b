package io.medley.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.medley.schemas.registry.SchemaMark;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URL;
import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;

/**
 * Treats its settings, the registry and Avro as the source of Confluent's SpecificAvroSerde 8.3.1
 * does, in the respects that Medley depends on. It has no cache and makes no second try.
 */
public final class ConfluentStandIn implements Serde<SpecificRecord> {
  /** What the latest instance was given. */
  static volatile Map<String, ?> given;

  private static final ObjectMapper JSON = new ObjectMapper();

  private Map<String, ?> serde;

  /** Only the HTTP client's settings may have the registry's prefix. */
  private final Map<String, Object> client = new HashMap<>();

  /** An answer other than 200. */
  public static final class RestClientException extends Exception {
    private final int status;
    private final int code;

    RestClientException(int status, int code) {
      this.status = status;
      this.code = code;
    }

    public int getStatus() {
      return status;
    }

    public int getErrorCode() {
      return code;
    }
  }

  @Override
  public void configure(Map<String, ?> settings, boolean isKey) {
    given = settings;
    serde = settings;
    settings.forEach((name, value) -> client.put(name.replace("schema.registry.", ""), value));
    if (client.containsKey("basic.auth.credentials.source")
        && client.containsKey("bearer.auth.credentials.source")) {
      throw new ConfigException("two sources of credentials");
    }
  }

  @Override
  public Serializer<SpecificRecord> serializer() {
    return (topic, record) -> {
      try {
        boolean portable = "true".equals(serde.get("avro.remove.java.properties"));
        String text =
            portable ? Records.portableText(record.getSchema()) : record.getSchema().toString();
        boolean registers = !"false".equals(serde.get("auto.register.schemas"));
        String path = "/subjects/" + subject(topic) + (registers ? "/versions" : "");
        int id = ask(path, JSON.writeValueAsBytes(Map.of("schema", text))).path("id").asInt();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        bytes.write(SchemaMark.prefix(id));
        new SpecificDatumWriter<>(new Schema.Parser().parse(text))
            .write(record, EncoderFactory.get().directBinaryEncoder(bytes, null));
        return bytes.toByteArray();
      } catch (IOException e) {
        throw new SerializationException(e);
      }
    };
  }

  @Override
  public Deserializer<SpecificRecord> deserializer() {
    return (topic, bytes) -> {
      try {
        String path = "/schemas/ids/" + ByteBuffer.wrap(bytes).getInt(1) + "?subject=";
        return read(
            new Schema.Parser().parse(ask(path + subject(topic), null).path("schema").asText()),
            bytes);
      } catch (IOException e) {
        throw new SerializationException(e);
      }
    };
  }

  private SpecificRecord read(Schema writer, byte[] bytes) {
    try {
      Class<?> type =
          serde.get("specific.avro.value.type") instanceof Class<?> named
              ? named
              : SpecificData.get().getClass(writer);
      Schema reader = ((SpecificRecord) type.getConstructor().newInstance()).getSchema();
      return new SpecificDatumReader<SpecificRecord>(
              writer, reader, SpecificData.getForSchema(reader))
          .read(null, DecoderFactory.get().binaryDecoder(bytes, 5, bytes.length - 5, null));
    } catch (ReflectiveOperationException | IOException | RuntimeException e) {
      throw new SerializationException(e);
    }
  }

  /** By default it first asks which subject is associated with the topic. */
  private String subject(String topic) throws IOException {
    if (!String.valueOf(serde.get("value.subject.name.strategy")).endsWith(".TopicNameStrategy")) {
      try {
        ask("/associations/resources/-/" + topic, null);
      } catch (SerializationException e) {
        if (!(e.getCause() instanceof RestClientException answer && answer.status == 404)) {
          throw e;
        }
      }
    }
    return topic + "-value";
  }

  private JsonNode ask(String path, byte[] body) throws IOException {
    URL url = URI.create(client.get("url") + path).toURL();
    HttpURLConnection http = (HttpURLConnection) url.openConnection();
    Object userInfo =
        switch (String.valueOf(client.get("basic.auth.credentials.source"))) {
          case "URL" -> url.getUserInfo();
          case "USER_INFO" -> client.get("basic.auth.user.info");
          default -> null;
        };
    if (userInfo != null) {
      String encoded = Base64.getEncoder().encodeToString(userInfo.toString().getBytes(UTF_8));
      http.setRequestProperty("Authorization", "Basic " + encoded);
    } else if ("STATIC_TOKEN".equals(client.get("bearer.auth.credentials.source"))) {
      http.setRequestProperty("Authorization", "Bearer " + client.get("bearer.auth.token"));
    }
    if (body != null) {
      http.setDoOutput(true);
      http.getOutputStream().write(body);
    }
    int status = http.getResponseCode();
    if (status == 200) {
      return JSON.readTree(http.getInputStream());
    }
    int code = JSON.readTree(http.getErrorStream()).path("error_code").asInt();
    RestClientException answer = new RestClientException(status, code);
    throw switch (status) {
      case 401 -> new AuthenticationException(path, answer);
      case 403 -> new AuthorizationException(path, answer);
      case 408, 500, 503, 504 -> new TimeoutException(path, answer);
      default -> new SerializationException(path, answer);
    };
  }
}
