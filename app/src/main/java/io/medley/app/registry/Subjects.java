package io.medley.app.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * The schemas, their versions under each subject, and the compatibility levels. A change is in the
 * journal before it shows. A schema keeps its id for good, because stored records point to it.
 */
final class Subjects {
  /** The subject under which the registry-wide level is kept. */
  static final String GLOBAL = "";

  /** The version number that stands for the newest. */
  static final int LATEST = -1;

  record Stored(int id, String text, Schema schema) {
    UUID guid() {
      return UUID.nameUUIDFromBytes(text.getBytes(UTF_8));
    }
  }

  record Version(String subject, int number, int id, boolean deleted) {}

  private final Journal journal;
  private final NavigableMap<Integer, Stored> schemas = new TreeMap<>();
  private final Map<String, NavigableMap<Integer, Version>> versions = new TreeMap<>();
  private final Map<String, Compatibility> levels = new HashMap<>();

  Subjects(Journal journal) throws IOException {
    this.journal = journal;
    for (JsonNode entry : journal.read()) {
      int id = entry.path("id").asInt();
      String subject = entry.path("subject").asText();
      if (entry.has("schema")) {
        String text = entry.path("schema").asText();
        schemas.put(id, new Stored(id, text, new Schema.Parser().parse(text)));
      } else if (entry.has("version")) {
        boolean deleted = entry.path("deleted").asBoolean();
        index(new Version(subject, entry.path("version").asInt(), id, deleted));
      } else {
        levels.put(subject, Compatibility.named(entry.path("level").asText()));
      }
    }
  }

  synchronized Version register(String subject, Schema schema) {
    Optional<Version> known = find(subject, schema);
    if (known.isPresent()) {
      return known.get();
    }
    List<String> objections = objections(subject, schema, history(subject, false));
    if (!objections.isEmpty()) {
      throw new RegistryError(
          RegistryError.INCOMPATIBLE,
          "The schema is incompatible with an earlier one of subject '%s' (%s): %s"
              .formatted(subject, level(subject), String.join("; ", objections)));
    }
    int number = history(subject, true).stream().mapToInt(Version::number).max().orElse(0) + 1;
    return save(new Version(subject, number, idOf(schema), false));
  }

  synchronized Version lookUp(String subject, Schema schema) {
    versions(subject, false);
    return find(subject, schema).orElseThrow(Subjects::noSuchSchema);
  }

  synchronized List<String> objections(String subject, Schema schema, List<Version> earlier) {
    return level(subject)
        .objections(schema, earlier.stream().map(old -> schema(old.id()).schema()).toList());
  }

  synchronized Stored schema(int id) {
    return Optional.ofNullable(schemas.get(id)).orElseThrow(Subjects::noSuchSchema);
  }

  synchronized Stored schema(String guid) {
    return schemas.values().stream()
        .filter(stored -> stored.guid().toString().equalsIgnoreCase(guid))
        .findAny()
        .orElseThrow(Subjects::noSuchSchema);
  }

  /** Every version, by subject and then oldest first. */
  synchronized List<Version> all(boolean withDeleted) {
    return versions.keySet().stream().flatMap(name -> history(name, withDeleted).stream()).toList();
  }

  /** The subject's versions, oldest first; empty for an unknown subject. */
  synchronized List<Version> history(String subject, boolean withDeleted) {
    return versions.getOrDefault(subject, new TreeMap<>()).values().stream()
        .filter(version -> withDeleted || !version.deleted())
        .toList();
  }

  /** The history of a subject that must exist. */
  synchronized List<Version> versions(String subject, boolean withDeleted) {
    List<Version> history = history(subject, withDeleted);
    if (history.isEmpty()) {
      throw new RegistryError(
          RegistryError.SUBJECT_NOT_FOUND, "Subject '" + subject + "' not found");
    }
    return history;
  }

  synchronized Version version(String subject, int number, boolean withDeleted) {
    return pick(versions(subject, withDeleted), number);
  }

  static Version pick(List<Version> history, int number) {
    return history.stream()
        .filter(version -> number == LATEST || version.number() == number)
        .reduce((older, newer) -> newer)
        .orElseThrow(
            () ->
                new RegistryError(
                    RegistryError.VERSION_NOT_FOUND, "Version " + number + " not found"));
  }

  synchronized List<Version> deleteSubject(String subject, boolean permanent) {
    List<Version> doomed = versions(subject, permanent);
    delete(doomed, permanent, RegistryError.SUBJECT_NOT_SOFT_DELETED);
    return doomed;
  }

  synchronized Version deleteVersion(String subject, int number, boolean permanent) {
    Version doomed = version(subject, number, permanent);
    delete(List.of(doomed), permanent, RegistryError.VERSION_NOT_SOFT_DELETED);
    return doomed;
  }

  /** The level in force for the subject. */
  synchronized Compatibility level(String subject) {
    return levels.getOrDefault(subject, levels.getOrDefault(GLOBAL, Compatibility.BACKWARD));
  }

  synchronized boolean hasOwnLevel(String subject) {
    return levels.containsKey(subject);
  }

  /** Null goes back to the level that the subject inherits. */
  synchronized void setLevel(String subject, @Nullable Compatibility level) {
    journal.write(
        "level/" + subject, level == null ? null : Map.of("subject", subject, "level", level));
    levels.compute(subject, (name, old) -> level);
  }

  private void delete(List<Version> doomed, boolean permanent, int refusal) {
    if (permanent && !doomed.stream().allMatch(Version::deleted)) {
      throw new RegistryError(refusal, "Delete without permanent=true first");
    }
    for (Version version : doomed) {
      if (permanent) {
        journal.write(key(version), null);
        Objects.requireNonNull(versions.get(version.subject())).remove(version.number());
      } else {
        save(new Version(version.subject(), version.number(), version.id(), true));
      }
    }
  }

  private Optional<Version> find(String subject, Schema schema) {
    String text = schema.toString();
    return history(subject, false).stream()
        .filter(version -> schema(version.id()).text().equals(text))
        .findAny();
  }

  // By text, because Schema.equals overlooks docs and aliases.
  private int idOf(Schema schema) {
    String text = schema.toString();
    for (Stored stored : schemas.values()) {
      if (stored.text().equals(text)) {
        return stored.id();
      }
    }
    int id = schemas.isEmpty() ? 1 : schemas.lastKey() + 1;
    journal.write("schema/" + id, Map.of("id", id, "schema", text));
    schemas.put(id, new Stored(id, text, schema));
    return id;
  }

  private Version save(Version version) {
    journal.write(
        key(version),
        Map.of(
            "subject", version.subject(),
            "version", version.number(),
            "id", version.id(),
            "deleted", version.deleted()));
    index(version);
    return version;
  }

  private void index(Version version) {
    versions
        .computeIfAbsent(version.subject(), name -> new TreeMap<>())
        .put(version.number(), version);
  }

  private static String key(Version version) {
    return "version/" + version.number() + "/" + version.subject();
  }

  private static RegistryError noSuchSchema() {
    return new RegistryError(RegistryError.SCHEMA_NOT_FOUND, "Schema not found");
  }
}
