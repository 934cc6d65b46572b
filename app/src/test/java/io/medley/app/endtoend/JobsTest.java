package io.medley.app.endtoend;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The everyday jobs, as docs/jobs.md gives them, on one service. */
@Tag("long")
class JobsTest {
  private static Deployment service;
  private static Http http;

  @TempDir Path folder;

  @BeforeAll
  static void start() throws IOException {
    service = Deployment.embedded();
    http = new Http(service.http(), null);
  }

  @Test
  void replaceWritesOnlyWhatDiffersFromASplitCatalogueAndCarriesOnAfterAKill() throws IOException {
    String shop = "/api/catalogs/replaced";
    http.ok("PUT", shop + "?wait=true", "{'shards':2}");
    service.medley("load", dump(0, 100), "--catalog", "replaced");
    http.ok("PATCH", shop + "/items/i50?wait=true", "{'title':'Patched'}");
    Path next = dump(2, 103);

    assertThat(service.medley("load", next, "--catalog", "replaced", "--replace", "--dry-run"))
        .contains("3 added, 1 changed, 2 deleted, 97 unchanged");
    Kill.afterSending(
        2, "medley.items", service, "load", next, "--catalog", "replaced", "--replace");
    assertThat(service.medley("load", next, "--catalog", "replaced", "--replace"))
        .contains("1 added, 1 changed, 2 deleted, 99 unchanged");

    assertThat(Http.ids(http.get(shop + "/items?limit=1000")))
        .containsExactlyInAnyOrderElementsOf(
            IntStream.range(2, 103).mapToObj(id -> "i" + id).toList());
    assertThat(http.get(shop + "/items/i50").path("title").asText()).isEqualTo("Item 50");
    assertThat(new RawTopics(service).values("medley.items", "replaced/i51")).hasSize(1);
  }

  @Test
  void replaceDeletesNothingForADumpThatIsShortOrDamaged() throws IOException {
    service.medley("load", dump(0, 20), "--catalog", "guarded");
    Path damaged = write("damaged.csv", Files.readString(dump(0, 18)) + "i18,Item 18,L0,oops,1\n");
    Object[] columns = {
      "load", damaged, "--catalog", "guarded", "--replace", "--feature-columns", "f0,f1"
    };

    assertThat(service.attempt(columns).exitCode()).isEqualTo(2);
    assertThat(
            service.medley(
                Stream.concat(Stream.of(columns), Stream.of("--skip-bad-rows")).toArray()))
        .contains("0 deleted");
    Path untitled =
        write("untitled.csv", Files.readString(dump(0, 20)).replaceAll("title,|Item \\d+,", ""));
    assertThat(service.attempt("load", untitled, "--catalog", "guarded", "--replace").err())
        .contains("wipe the titles of 20");
    assertThat(service.attempt("load", dump(0, 15), "--catalog", "guarded", "--replace").err())
        .contains("lacks 5 of the catalogue's 20 items", "--allow-deletions");
    assertThat(
            service.medley(
                "load", dump(0, 15), "--catalog", "guarded", "--replace", "--allow-deletions"))
        .contains("5 deleted, 15 unchanged");
  }

  @Test
  @Timeout(value = 5, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void replaceLeavesAloneWhatIsWrittenWhileItReadsTheDump() throws Exception {
    String shop = "/api/catalogs/busy";
    service.medley("load", dump(0, 20), "--catalog", "busy");
    Path pipe = folder.resolve("pipe.csv");
    Prerequisites.execute("", "mkfifo", pipe.toString());

    CompletableFuture<String> load =
        CompletableFuture.supplyAsync(
            () -> service.medley("load", pipe, "--catalog", "busy", "--replace"));
    // A pipe opens only once the command reads it.
    try (Writer writer = Files.newBufferedWriter(pipe)) {
      http.ok("PUT", shop + "/items/new", "{'features':[1,2]}");
      http.ok("PATCH", shop + "/items/i1", "{'title':'Newer'}");
      http.ok("DELETE", shop + "/items/i2", "");
      writer.write(Files.readString(dump(0, 19)));
    }

    assertThat(load.get())
        .contains("0 added, 0 changed, 1 deleted, 17 unchanged, 3 written by others");
    assertThat(Http.ids(http.get(shop + "/items"))).contains("new").doesNotContain("i2", "i19");
    assertThat(http.get(shop + "/items/i1").path("title").asText()).isEqualTo("Newer");
  }

  @Test
  void aHistoryComesInPagesWithWeightsAndAnEventInItCanBeTakenBack() {
    String shop = "/api/catalogs/seen";
    http.ok("PUT", shop + "?wait=true", "{'events':{'purchase':3}}");
    http.ok(
        "POST",
        shop + "/feedback?wait=true",
        """
      [{'user':'a/b','item':'x','event':'click','timestamp':1700000000001},
       {'user':'a/b','item':'x','event':'purchase','eventId':'order 1','timestamp':1700000000002},
       {'user':'a/b','item':'y','kind':'DISLIKE','timestamp':1700000000003}]""");

    JsonNode first = http.get(shop + "/users/a/b?limit=2");
    JsonNode second = http.get(shop + "/users/a%2Fb?limit=2&after=" + first.path("next").asText());
    assertThat(first.findValuesAsText("weight")).containsExactly("-0.5", "3.0");
    assertThat(second.findValuesAsText("weight")).containsExactly("0.4");
    assertThat(second.findValuesAsText("itemWeight")).containsExactly("3.0");
    assertThat(second.path("next").isNull()).isTrue();

    http.ok(
        "POST",
        shop + "/feedback?wait=true",
        "{'user':'a/b','item':'x','event':'purchase','value':1,'retract':true,'eventId':%s}"
            .formatted(first.at("/feedback/1/eventId")));
    assertThat(http.get(shop + "/users/a/b").findValuesAsText("itemWeight"))
        .containsExactly("-0.5", "0.4");
    assertThat(http.get(shop + "/users/nobody").path("feedback")).isEmpty();
    assertThat(http.send("GET", shop + "/users/a/b?after=x", "").statusCode()).isEqualTo(400);
    assertThat(http.send("GET", "/api/catalogs/mistyped/users/a/b", "").statusCode())
        .isEqualTo(404);
  }

  @Test
  void aVisitorIsMergedIntoAMemberAndErasedWithThem() {
    String shop = "/api/catalogs/merged";
    http.stock("merged", 8);
    http.ok("PUT", shop + "/feeds/me?wait=true", "{'personal':true}");
    http.ok(
        "POST",
        shop + "/feedback?wait=true",
        "[{'user':'cookie','item':'i1'},{'user':'ann','item':'i2'}]");

    http.ok("POST", shop + "/users/ann/merge?wait=true", "{'from':'cookie'}");
    assertThat(Http.ids(http.get("/api/selections/merged/me?user=ann")))
        .isNotEmpty()
        .doesNotContain("i1", "i2");
    http.ok("POST", shop + "/feedback?wait=true", "{'user':'cookie','item':'i3'}");
    assertThat(http.get(shop + "/users/ann").findValuesAsText("item"))
        .containsExactlyInAnyOrder("i1", "i2", "i3");
    assertThat(http.get(shop + "/users/cookie").path("mergedInto").asText()).isEqualTo("ann");
    assertThat(http.send("POST", shop + "/users/ann/merge", "{'from':'ann'}").statusCode())
        .isEqualTo(400);

    http.ok("DELETE", shop + "/users/ann?wait=true", "");
    assertThat(http.get(shop + "/users/cookie").path("mergedInto").isNull()).isTrue();
  }

  @Test
  void anIdleUserIsForgotten() {
    assertThat(service.attempt("catalog", "set", "idle", "--forget-after", "0s").exitCode())
        .isEqualTo(2);
    http.ok("POST", "/api/catalogs/idle/feedback?wait=true", "{'user':'ann','item':'i1'}");
    assertThat(http.get("/api/catalogs/idle/users/ann").path("feedback")).hasSize(1);

    assertThat(service.medley("catalog", "set", "idle", "--forget-after", "1s"))
        .contains("--forget-after 1s");

    http.until("/api/catalogs/idle/users/ann", user -> user.path("feedback").isEmpty());
  }

  @Test
  void anExportGivesTheSameCatalogueOnOtherPartitionsThoughItsLoadIsKilled() throws IOException {
    String shop = "/api/catalogs/exported";
    http.ok("PUT", shop + "?wait=true", "{'shards':4,'events':{'purchase':3}}");
    service.medley("load", dump(0, 40), "--catalog", "exported");
    http.ok(
        "PATCH",
        shop + "/items/i5?wait=true",
        "{'available':false,'attributes':{'price':2.0,'stock':3}}");
    http.ok("PUT", shop + "/feeds/me?wait=true", "{'personal':true,'size':4}");
    String event = "{'user':'u%d','item':'i%d','event':'%s','eventId':'e%d','timestamp':%d}";
    String log =
        IntStream.range(0, 300)
            .mapToObj(
                n ->
                    event.formatted(
                        n % 5,
                        n < 200 ? 1 : n % 23,
                        n % 9 == 0 ? "purchase" : "click",
                        n,
                        1_700_000_000_000L + n))
            .collect(Collectors.joining(",", "[", "]"));
    http.ok("POST", shop + "/feedback?wait=true", log);
    // Undated lists, two of which are clicked by plain views of which a history keeps one.
    for (String user : List.of("u0", "u1", "u3")) {
      for (int list = 0; list < 2; list++) {
        String both = "'user':'%s','selection':'list %d'".formatted(user, list);
        http.ok("POST", shop + "/impressions", "{%s,'items':['i30','i31','i32']}".formatted(both));
        http.ok("POST", shop + "/feedback?wait=true", "{%s,'item':'i30'}".formatted(both));
      }
    }
    http.ok("DELETE", shop + "/users/u0?wait=true", "");
    http.ok("POST", shop + "/users/u2/merge?wait=true", "{'from':'u1'}");
    Path export = folder.resolve("export");

    assertThat(service.medley("export", "exported", "--to", export))
        .contains("40 items", "4 impressions, 1 erasures and 1 feeds");

    assertThat(service.medley("apply", export.resolve("catalog.json")))
        .startsWith("nothing to change");
    assertThat(Files.readString(export.resolve("erasures.jsonl"))).doesNotContain("u0");
    try (Deployment other =
        new Deployment("--config", write("other.properties", "partitions=3").toString())) {
      Http there = new Http(other.http(), null);
      Kill.afterSending(100, "medley.feedback", other, "load", export, "--catalog", "exported");
      other.medley("load", export, "--catalog", "exported");
      Path again = folder.resolve("again");
      other.medley("export", "exported", "--to", again);
      for (String file : List.of("items", "feedback", "impressions", "merges", "erasures")) {
        assertThat(Files.readAllLines(again.resolve(file + ".jsonl")))
            .isNotEmpty()
            .containsExactlyInAnyOrderElementsOf(
                Files.readAllLines(export.resolve(file + ".jsonl")));
      }
      assertThat(Files.readAllLines(again.resolve("feedback.jsonl")))
          .filteredOn(row -> row.contains("\"selection\""))
          .hasSize(4);
      // Sent again, the erased user's events are dropped and all others count once.
      there.ok("POST", shop + "/feedback?wait=true", log);

      for (String part :
          List.of("/items", "/feeds", "/users/u0", "/users/u1", "/users/u2", "/users/u3")) {
        assertThat(there.get(shop + part)).as(part).isEqualTo(http.get(shop + part));
      }
      assertThat(there.get(shop).at("/settings/shards").asInt()).isEqualTo(3);
      // A new definition has both choose again, with the models that they have by then.
      AtomicInteger seed = new AtomicInteger();
      await()
          .atMost(Deployment.PATIENCE)
          .pollInterval(Duration.ofSeconds(1))
          .untilAsserted(
              () -> {
                String sets = "/api/selections/exported/me?user=u3";
                String next = "{'seed':%d}".formatted(seed.incrementAndGet());
                List.of(http, there)
                    .forEach(each -> each.ok("PATCH", shop + "/feeds/me?wait=true", next));
                assertThat(Http.ids(there.get(sets)))
                    .hasSize(4)
                    .isEqualTo(Http.ids(http.get(sets)));
              });
    }
  }

  @Test
  void anExportOfSetsWaitsForEveryUsersAndAKillLeavesNoPartOfAFile() throws IOException {
    int users = 300;
    http.stock("mailed", 8);
    http.ok(
        "POST",
        "/api/catalogs/mailed/feedback",
        IntStream.range(0, users)
            .mapToObj("{'user':'u%d','item':'i1'}"::formatted)
            .collect(Collectors.joining(",", "[", "]")));
    http.ok("PUT", "/api/catalogs/mailed/feeds/me", "{'personal':true,'size':2}");
    Path mailing = folder.resolve("new/mailing.csv");

    assertThat(service.medley("export", "mailed/me", "--to", mailing)).contains(users + " sets");
    Kill.whileReading("medley.selections", service, "export", "mailed/me", "--to", mailing);

    assertThat(Files.readAllLines(mailing))
        .hasSize(1 + 2 * users)
        .startsWith("user,rank,id,title,labels,gain,url");
  }

  @Test
  void anExportThatWasCutShortIsNotLoadedAndCanBeMadeAgain() throws Exception {
    service.medley("load", dump(0, 20), "--catalog", "cut");
    Path export = folder.resolve("export");
    Process killed =
        Deployment.launch(
            folder,
            List.of(
                "export",
                "cut",
                "--to",
                export.toString(),
                "--bootstrap-servers",
                service.kafka(),
                "--schema-registry-url",
                service.registry()));
    try {
      await()
          .atMost(Deployment.PATIENCE)
          .pollInterval(Duration.ofMillis(5))
          .until(() -> Files.exists(export.resolve(".copy")));
    } finally {
      killed.destroyForcibly().waitFor();
    }

    assertThat(service.attempt("load", export, "--catalog", "uncut").err()).contains("cut short");
    service.medley("export", "cut", "--to", export);
    assertThat(service.attempt("export", "cut", "--to", export).err())
        .contains("not an empty folder");
    Files.write(
        export.resolve("items.jsonl"),
        Files.readAllLines(export.resolve("items.jsonl")).subList(0, 19));
    assertThat(service.attempt("load", export, "--catalog", "uncut").err()).contains("has 19 rows");
    assertThat(service.attempt("export", "uncut", "--to", folder.resolve("none")).err())
        .contains("no catalogue");
  }

  @Test
  void aDropLeavesNothingOnAnyRouteAndItsExportLoadsBack() throws Exception {
    String shop = "/api/catalogs/dropped";
    http.stock("dropped", 8);
    http.stock("dropped-not", 3);
    http.ok("PUT", shop + "/feeds/me?wait=true", "{'personal':true}");
    http.ok("PATCH", shop + "/items/i1?wait=true", "{'title':'Patched'}");
    http.ok("POST", shop + "/feedback?wait=true", "{'user':'ann','item':'i1'}");
    new RawTopics(service)
        .send("medley.items", "dropped/bad", "{".getBytes(StandardCharsets.UTF_8));
    http.until("/api/dead-letters", letters -> letters.toString().contains("dropped/bad"));
    long version = http.get("/api/selections/dropped/home").path("version").asLong();
    service.medley("export", "dropped", "--to", folder.resolve("export"));

    http.ok("DELETE", shop + "?wait=true", "");

    for (String path :
        List.of(
            shop, shop + "/items/i1", shop + "/feeds/me", "/api/selections/dropped/me?user=ann")) {
      assertThat(http.send("GET", path, "").statusCode()).as(path).isEqualTo(404);
    }
    await()
        .atMost(Deployment.PATIENCE)
        .until(() -> http.send("GET", shop + "/users/ann", "").statusCode() == 404);
    http.until("/api/dead-letters", letters -> !letters.toString().contains("dropped/bad"));
    assertThat(new RawTopics(service).values("medley.items", "dropped/i1")).last().isNull();
    assertThat(service.medley("feed", "list")).doesNotContain("dropped/").contains("dropped-not/");
    assertThat(http.send("DELETE", shop, "").statusCode()).isEqualTo(404);

    service.medley("load", folder.resolve("export"), "--catalog", "dropped");
    assertThat(http.get(shop + "/users/ann").findValuesAsText("item")).containsExactly("i1");
    assertThat(http.until("/api/selections/dropped/home", set -> true).path("version").asLong())
        .isGreaterThan(version);
  }

  @Test
  void aDropThatIsKilledIsFinishedByAnother() throws IOException {
    http.stock("halved", 5);
    Kill.afterSending(2, "medley.items", service, "catalog", "delete", "halved", "--yes");
    http.until(
        "/api/catalogs/halved",
        left -> left.path("feeds").asInt() == 0 && left.path("items").asInt() == 3);

    service.medley("catalog", "delete", "halved", "--yes");

    assertThat(http.send("GET", "/api/catalogs/halved", "").statusCode()).isEqualTo(404);
  }

  @Test
  void anExportHasTheVectorsThatTheServiceMadeAndALoadMakesThemAgain() throws IOException {
    http.ok("PUT", "/api/catalogs/worded?wait=true", "{'embed':'words'}");
    http.ok(
        "POST",
        "/api/catalogs/worded/items?wait=true",
        "[{'id':'a','title':'Red mug'},{'id':'b','title':'Blue hat'}]");
    service.medley("export", "worded", "--to", folder.resolve("first"));
    service.medley("load", folder.resolve("first"), "--catalog", "reworded");
    http.until("/api/catalogs/reworded", size -> size.at("/embedding/waiting").asInt(1) == 0);

    service.medley("export", "reworded", "--to", folder.resolve("second"));

    assertThat(Files.readAllLines(folder.resolve("second/vectors.jsonl")))
        .hasSize(2)
        .isEqualTo(Files.readAllLines(folder.resolve("first/vectors.jsonl")));
  }

  @Test
  void theCommandAsksBeforeItDrops() {
    http.stock("asked", 3);
    InputStream keyboard = System.in;
    try {
      System.setIn(InputStream.nullInputStream());
      assertThat(service.attempt("catalog", "delete", "asked").err())
          .contains("3 items, 1 feeds", "nothing was dropped");
      System.setIn(new ByteArrayInputStream(new byte[] {'y'}));
      service.medley("catalog", "delete", "asked");
    } finally {
      System.setIn(keyboard);
    }

    assertThat(service.attempt("catalog", "delete", "asked", "--yes").err())
        .contains("no catalogue");
  }

  @Test
  void aTypeScriptClientThatIsGeneratedFromTheDescriptionCompilesAndRuns() throws Exception {
    Path sources = Path.of(System.getProperty("medley.root"), "app/src/test/javascript");
    Path modules = sources.resolve("node_modules");
    String compiler = modules.resolve(".bin/tsc").toString();
    Prerequisites.program(compiler, "--version");
    Files.createSymbolicLink(folder.resolve("node_modules"), modules);
    Path description = write("openapi.json", http.get("/openapi.json").toString());
    Path program = Files.copy(sources.resolve("client.mts"), folder.resolve("client.mts"));

    Prerequisites.execute(
        "",
        modules.resolve(".bin/openapi-typescript").toString(),
        description.toString(),
        "-o",
        folder.resolve("medley.d.ts").toString());
    // The compiler prints its errors to standard output.
    Prerequisites.execute(
        "",
        "sh",
        "-c",
        "\"$0\" --strict --module nodenext --target es2022 \"$1\" >&2",
        compiler,
        program.toString());

    assertThat(
            Prerequisites.execute(
                    "", "node", folder.resolve("client.mjs").toString(), service.http())
                .strip())
        .isEqualTo("Cup Mug 1 size");
  }

  private Path dump(int from, int to) {
    return write(
        "dump.csv",
        IntStream.range(from, to)
            .mapToObj(id -> "i%d,Item %<d,L%d,%d,1\n".formatted(id, id % 3, id))
            .collect(Collectors.joining("", "id,title,labels,f0,f1\n", "")));
  }

  private Path write(String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
