package io.medley.schemas.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.medley.schemas.Internal;
import io.medley.schemas.codec.RecordJson;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.common.errors.SerializationException;
import org.apache.kafka.common.header.Headers;

/**
 * Writes JSON once the registry has refused the record's schema, as it does when another producer
 * has the subject. The service reads both alike. An outage is no refusal.
 */
@Internal
public final class JsonFallback implements Framing {
  private final Framing avro;
  private volatile boolean refused;

  public JsonFallback(Framing avro) {
    this.avro = avro;
  }

  @Override
  public byte[] write(String topic, Headers headers, SpecificRecord record) {
    if (!refused) {
      try {
        return avro.write(topic, headers, record);
      } catch (SerializationException e) {
        refused = true;
      } catch (RegistryUnavailableException e) {
        if (!e.isRefusal()) {
          throw e;
        }
        refused = true;
      }
    }
    return RecordJson.write(record).getBytes(UTF_8);
  }

  @Override
  public Object read(String topic, Headers headers, byte[] value) {
    return avro.read(topic, headers, value);
  }

  @Override
  public void close() {
    avro.close();
  }
}
