package io.medley.schemas.registry;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.apache.avro.Schema;

/**
 * Asks the registry once for each writer's schema, and keeps what was prepared from it. It is safe
 * on any thread.
 *
 * @param <T> what is prepared, such as a reader
 */
final class SchemaCache<T> {
  private static final int MAX_CACHED = 1_000;

  private final RegistryClient registry;
  private final Function<Schema, T> prepare;
  private final Map<SchemaMark, T> prepared = new ConcurrentHashMap<>();

  SchemaCache(RegistryClient registry, Function<Schema, T> prepare) {
    this.registry = registry;
    this.prepare = prepare;
  }

  T get(SchemaMark mark) {
    // Not computeIfAbsent, which would hold up other schemas while the registry is slow.
    T found = prepared.get(mark);
    if (found == null) {
      found = prepare.apply(mark.fetchFrom(registry));
      if (prepared.size() >= MAX_CACHED) {
        prepared.clear();
      }
      prepared.put(mark, found);
    }
    return found;
  }
}
