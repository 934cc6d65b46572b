package io.medley.app.registry;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HttpResponseException;
import io.medley.app.registry.Subjects.Stored;
import io.medley.app.registry.Subjects.Version;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The REST API, with the paths, fields and error codes of Confluent's registry. */
record RegistryRoutes(Subjects subjects) {
  private static final String MEDIA_TYPE = "application/vnd.schemaregistry.v1+json";

  void addTo(RoutesConfig routes) {
    routes.get("/", answer(request -> Map.of()));
    addSchemas(routes);
    addSubjects(routes);
    routes.post("/compatibility/subjects/{subject}/versions", answer(this::checkAgainstSubject));
    routes.post(
        "/compatibility/subjects/{subject}/versions/{version}", answer(this::checkAgainstVersion));
    for (String path : List.of("/config", "/config/{subject}")) {
      routes.get(path, answer(this::level));
      routes.put(path, answer(this::setLevel));
      routes.delete(path, answer(this::resetLevel));
    }
    routes.exception(
        RegistryError.class, (e, http) -> refuse(http, e.status(), e.code(), e.getMessage()));
    routes.exception(
        HttpResponseException.class,
        (e, http) -> refuse(http, e.getStatus(), e.getStatus(), e.getMessage()));
  }

  private void addSchemas(RoutesConfig routes) {
    routes.get("/schemas", answer(request -> matching(request).map(this::describe).toList()));
    routes.get("/schemas/types", answer(request -> List.of("AVRO")));
    routes.get("/schemas/ids/{id}", answer(request -> describe(subjects.schema(request.id()))));
    routes.get("/schemas/ids/{id}/schema", answer(request -> subjects.schema(request.id()).text()));
    routes.get(
        "/schemas/ids/{id}/subjects",
        answer(request -> uses(request).map(Version::subject).distinct().toList()));
    routes.get(
        "/schemas/ids/{id}/versions",
        answer(
            request ->
                uses(request)
                    .map(use -> Map.of("subject", use.subject(), "version", use.number()))
                    .toList()));
    routes.get(
        "/schemas/guids/{guid}",
        answer(request -> describe(subjects.schema(request.http().pathParam("guid")))));
  }

  private void addSubjects(RoutesConfig routes) {
    routes.get(
        "/subjects",
        answer(request -> matching(request).map(Version::subject).distinct().toList()));
    String subject = "/subjects/{subject}";
    routes.post(
        subject, answer(request -> describe(subjects.lookUp(request.subject(), request.schema()))));
    routes.delete(
        subject,
        answer(
            request ->
                numbers(subjects.deleteSubject(request.subject(), request.flag("permanent")))));
    routes.get(
        subject + "/versions",
        answer(request -> numbers(subjects.versions(request.subject(), request.flag("deleted")))));
    routes.post(subject + "/versions", answer(this::register));
    String version = subject + "/versions/{version}";
    routes.get(version, answer(request -> describe(version(request))));
    routes.get(
        version + "/schema", answer(request -> subjects.schema(version(request).id()).text()));
    routes.delete(
        version,
        answer(
            request ->
                subjects
                    .deleteVersion(request.subject(), request.version(), request.flag("permanent"))
                    .number()));
  }

  private Object register(RegistryRequest request) {
    Map<String, Object> fields = describe(subjects.register(request.subject(), request.schema()));
    fields.remove("subject");
    return fields;
  }

  private Version version(RegistryRequest request) {
    return subjects.version(request.subject(), request.version(), request.flag("deleted"));
  }

  private Stream<Version> matching(RegistryRequest request) {
    String prefix = Objects.requireNonNullElse(request.http().queryParam("subjectPrefix"), "");
    return subjects.all(request.flag("deleted")).stream()
        .filter(version -> version.subject().startsWith(prefix));
  }

  private Stream<Version> uses(RegistryRequest request) {
    int id = subjects.schema(request.id()).id();
    return subjects.all(request.flag("deleted")).stream().filter(version -> version.id() == id);
  }

  private Object checkAgainstSubject(RegistryRequest request) {
    return check(request, subjects.history(request.subject(), false));
  }

  private Object checkAgainstVersion(RegistryRequest request) {
    List<Version> history = subjects.history(request.subject(), false);
    boolean nothingYet = history.isEmpty() && request.version() == Subjects.LATEST;
    return check(
        request, nothingYet ? history : List.of(Subjects.pick(history, request.version())));
  }

  private Object check(RegistryRequest request, List<Version> earlier) {
    List<String> objections = subjects.objections(request.subject(), request.schema(), earlier);
    return request.flag("verbose")
        ? Map.of("is_compatible", objections.isEmpty(), "messages", objections)
        : Map.of("is_compatible", objections.isEmpty());
  }

  private Object level(RegistryRequest request) {
    if (!request.flag("defaultToGlobal")) {
      requireLevel(request.subject(), RegistryError.LEVEL_NOT_CONFIGURED);
    }
    return Map.of("compatibilityLevel", subjects.level(request.subject()));
  }

  private Object setLevel(RegistryRequest request) {
    Compatibility level = request.level();
    subjects.setLevel(request.subject(), level);
    return Map.of("compatibility", level);
  }

  private Object resetLevel(RegistryRequest request) {
    requireLevel(request.subject(), RegistryError.SUBJECT_NOT_FOUND);
    Compatibility old = subjects.level(request.subject());
    subjects.setLevel(request.subject(), null);
    return Map.of("compatibilityLevel", old);
  }

  private void requireLevel(String subject, int refusal) {
    if (!subject.equals(Subjects.GLOBAL) && !subjects.hasOwnLevel(subject)) {
      throw new RegistryError(refusal, "Subject '" + subject + "' has no level of its own");
    }
  }

  private Map<String, Object> describe(Version version) {
    Map<String, Object> fields = new LinkedHashMap<>();
    fields.put("subject", version.subject());
    fields.put("version", version.number());
    fields.put("id", version.id());
    fields.putAll(describe(subjects.schema(version.id())));
    return fields;
  }

  private static Map<String, Object> describe(Stored stored) {
    return Map.of("guid", stored.guid(), "schemaType", "AVRO", "schema", stored.text());
  }

  private static List<Integer> numbers(List<Version> versions) {
    return versions.stream().map(Version::number).toList();
  }

  /** A string that the route returns is JSON already, and is sent as it is. */
  private static Handler answer(Function<RegistryRequest, Object> route) {
    return http -> send(http, route.apply(new RegistryRequest(http)));
  }

  private static void refuse(Context http, int status, int code, @Nullable String message) {
    send(http.status(status), Map.of("error_code", code, "message", String.valueOf(message)));
  }

  private static void send(Context http, Object body) {
    String json = http.jsonMapper().toJsonString(body, body.getClass());
    http.contentType(MEDIA_TYPE).result(json.getBytes(UTF_8));
  }
}
