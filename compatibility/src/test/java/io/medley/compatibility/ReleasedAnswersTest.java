package io.medley.compatibility;

import static io.medley.compatibility.RunningService.JSON;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * Asks the release and today's build the same things, over HTTP and on the command line. Today's
 * answers need every status, JSON field, CSV column, metric and label of the release's.
 */
@Tag("long")
class ReleasedAnswersTest {
  private static final Pattern METRIC = Pattern.compile("^(medley_\\w+)(?:\\{(.*)})? ");
  private static final Pattern LABEL = Pattern.compile("(\\w+)=\"[^\"]*\"");
  private static final String ITEM = "{'title':'New','features':[1,2,3]}";

  /** A body for each route that takes one, by the last fixed part of its path. */
  private static final Map<String, String> BODIES =
      Map.of(
          "post items", "[" + SampleData.film(40) + "]",
          "put items", ITEM,
          "put feeds", "{'size':3,'noRefine':true}",
          "post feedback", "{'user':'u1','item':'f1','kind':'RATING','value':4}",
          "put catalogs", "{'repeatAfter':'7d'}",
          "post recommend", "{'like':['f2'],'size':3}",
          "post preview", "{'size':3,'limits':{'*':1},'algorithm':'batched-random-greedy'}",
          "post map", "{'ids':['f1','f2']}",
          "post select", "{'items':[" + SampleData.film(1) + "," + SampleData.film(2) + "]}");

  private static final List<String> BAD_FEEDS =
      List.of(
          "{'size':0}",
          "{'diversity':2}",
          "{'limits':{'a':-1}}",
          "{'atLeast':{'a':99}}",
          "{'objective':'x'}",
          "{'algorithm':'x'}",
          "{'epsilon':-1}",
          "{'maxChanges':-1}",
          "{'interval':'soon'}",
          "{'size':'ten'}",
          "{'sise':3}",
          "{");

  @TempDir Path folder;

  @Test
  @Timeout(600)
  void theServiceKeepsItsRoutesFieldsAndMetrics() throws Exception {
    Build release = Build.release(Build.LAST);
    JsonNode routes;
    Set<String> released;
    try (RunningService service = new RunningService(release, folder.resolve("release"))) {
      routes = service.get("/openapi.json").path("paths");
      released = tour(release, service, routes);
    }
    assertThat(released)
        .contains(
            "get /api/selections/{catalog}/{feed}.items[].gain: NUMBER",
            "post /api/catalogs/{catalog}/preview.topN",
            "medley_selection_age_seconds has the label feed");
    assertThat(released).filteredOn(fact -> fact.matches(".* answers [45]\\d\\d")).isEmpty();

    try (RunningService service = new RunningService(Build.today(), folder.resolve("today"))) {
      assertThat(tour(Build.today(), service, routes)).containsAll(released);
    }
  }

  @Test
  void selectAndEvaluateKeepTheirFields() throws Exception {
    Build release = Build.release(Build.LAST);
    Path films = folder.resolve("films.csv");
    Files.writeString(films, "id,title,genres,f0,f1\n1,Heat,Crime,1,0\n2,Up,Comedy,0,1\n");
    List<String> rows = new ArrayList<>(List.of("user,item,rating,timestamp"));
    for (int user = 0; user < SampleData.USERS; user++) {
      for (String item : SampleData.history(user)) {
        rows.add("u" + user + "," + item + ",5," + (1_700_000_000 + rows.size()));
      }
    }
    Path ratings = Files.write(folder.resolve("ratings.csv"), rows);

    assertThat(offline(Build.today(), films, ratings))
        .containsAll(offline(release, films, ratings));
  }

  private Set<String> offline(Build build, Path films, Path ratings) throws Exception {
    String selection = build.run("select", films.toString(), "--limit=*=1", "--format=json");
    String scores =
        build.run("evaluate", ratings.toString(), "--format=json", "--plot=" + folder + "/p.svg");
    Set<String> facts = Facts.fields("select", JSON.readTree(selection));
    facts.addAll(Facts.fields("evaluate", JSON.readTree(scores)));
    String csv = build.run("select", films.toString(), "--format=csv");
    String[] columns = csv.lines().findFirst().orElseThrow().split(",");
    for (int column = 0; column < columns.length; column++) {
      facts.add("select's CSV column " + column + " is " + columns[column]);
    }
    return facts;
  }

  private static Set<String> tour(Build build, RunningService service, JsonNode routes)
      throws Exception {
    SampleData.fill(service);
    causeADeadLetter(service);
    Set<String> facts = new TreeSet<>();
    build.run(service.command("catalog", "set", "shop", "--event=wish=2"));
    for (String command :
        List.of("feed list", "catalog list", "watch films/home --count=1", "dead-letters list")) {
      String lines = build.run(service.command((command + " --format=json").split(" ")));
      facts.addAll(Facts.fields(command, JSON.readTree(lines)));
    }
    try (Stream<String> events = service.follow("/api/events?catalog=films&feed=home")) {
      String data = events.filter(line -> line.startsWith("data:")).findFirst().orElseThrow();
      facts.addAll(Facts.fields("an event", JSON.readTree(data.substring("data:".length()))));
    }
    for (String feed : BAD_FEEDS) {
      HttpResponse<String> answer = service.send("PUT", SampleData.FILMS + "/feeds/bad", feed);
      JsonNode problem = JSON.readTree(answer.body());
      facts.addAll(Facts.fields(feed, problem));
      facts.add(feed + " is a " + answer.statusCode() + " that blames " + problem.path("field"));
    }
    facts.addAll(metrics(service.send("GET", "/metrics", "").body()));
    JsonNode description = service.get("/openapi.json");
    for (String method : List.of("get", "post", "put", "delete")) {
      for (Map.Entry<String, JsonNode> route : routes.properties()) {
        if (route.getValue().has(method) && !route.getKey().equals("/api/events")) {
          facts.addAll(ask(service, method, route.getKey()));
        }
        facts.addAll(parameters(description, method, route.getKey()));
      }
    }
    return facts;
  }

  private static Set<String> ask(RunningService service, String method, String route)
      throws Exception {
    boolean personal = route.endsWith("/users");
    String path =
        route
            .replace("{catalog}", personal ? "shop" : "films")
            .replace("{feed}", personal ? "mine" : "home")
            .replace("{id}", "f1")
            .replace("{user}", "u1")
            .replace("{file}", "main.js")
            .replaceAll("/feedback$", method.equals("delete") ? "$0?user=u1&item=f1" : "$0");
    String subject = route.replaceAll("/\\{\\w+}$", "").replaceAll(".*/", "");
    HttpResponse<String> answer =
        service.send(method.toUpperCase(), path, BODIES.getOrDefault(method + " " + subject, ""));
    String name = method + " " + route;
    String type = answer.headers().firstValue("Content-Type").orElse("nothing");
    Set<String> facts = new TreeSet<>();
    facts.add(name + " answers " + answer.statusCode());
    facts.add(name + " sends " + type);
    answer.headers().firstValue("ETag").ifPresent(tag -> facts.add(name + " has an ETag"));
    if (type.contains("json") && route.startsWith("/api/")) {
      facts.addAll(Facts.fields(name, JSON.readTree(answer.body())));
    }
    return facts;
  }

  private static List<String> parameters(JsonNode description, String method, String route) {
    List<String> facts = new ArrayList<>();
    for (JsonNode entry : description.path("paths").path(route).path(method).path("parameters")) {
      JsonNode parameter =
          entry.has("$ref") ? description.at(entry.get("$ref").asText().substring(1)) : entry;
      facts.add(method + " " + route + " takes " + parameter.path("name").asText());
    }
    return facts;
  }

  private static Set<String> metrics(String scrape) {
    Set<String> facts = new TreeSet<>();
    for (String line : scrape.lines().toList()) {
      Matcher metric = METRIC.matcher(line);
      if (metric.find()) {
        facts.add(metric.group(1));
        LABEL
            .matcher(String.valueOf(metric.group(2)))
            .results()
            .forEach(label -> facts.add(metric.group(1) + " has the label " + label.group(1)));
      } else if (line.startsWith("# TYPE medley_")) {
        facts.add(line);
      } else if (line.matches("(kafka|jvm|process)_.*")) {
        facts.add("metrics that start with " + line.substring(0, line.indexOf('_')));
      }
    }
    return facts;
  }

  private static void causeADeadLetter(RunningService service) {
    StringSerializer text = new StringSerializer();
    try (var producer =
        new KafkaProducer<>(
            Map.<String, Object>of("bootstrap.servers", service.kafka()), text, text)) {
      producer.send(new ProducerRecord<>("medley.items", "films/broken", "{"));
    }
    service.awaitAnswer("/api/dead-letters", letters -> letters.toString().contains("broken"));
  }
}
