package io.medley.server.transport;

import com.fasterxml.jackson.databind.JsonNode;
import io.medley.schemas.Key;
import io.medley.solvers.Internal;
import io.medley.topology.Catalogs;
import io.medley.topology.SplitCatalogs;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsMetadata;
import org.apache.kafka.streams.state.HostInfo;
import org.jspecify.annotations.Nullable;

/**
 * The other instances, at the addresses that they gave Kafka Streams. A call is passed on with its
 * sender's own token, so that it has the same rights on every instance.
 */
@Internal
public final class Peers {
  private static final String FORWARDED = "Medley-Forwarded";

  /** Names the shard that is to answer for a split catalogue. */
  private static final String PART = "Medley-Part";

  private static final Duration SHORT_TIMEOUT = Duration.ofSeconds(2);
  private static final List<String> SENT =
      List.of("Authorization", "If-Match", "If-None-Match", Call.IDEMPOTENCY_KEY);
  private static final List<String> RETURNED =
      List.of("ETag", "Cache-Control", "Retry-After", "WWW-Authenticate");

  // Jetty takes characters in a path that java.net.URI does not.
  private static final Pattern UNESCAPED = Pattern.compile("[^\\w%/?&=+.~:@!$'()*,;-]");

  private final KafkaStreams streams;
  private final HostInfo self;
  private final Duration forwardTimeout;
  private final ConcurrencyLimit concurrency =
      new ConcurrencyLimit(64, "too many requests are waiting for other instances");
  private final HttpClient client =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .proxy(HttpClient.Builder.NO_PROXY)
          .connectTimeout(SHORT_TIMEOUT)
          .build();

  public Peers(KafkaStreams streams, HostInfo self, Duration solveTimeout) {
    this.streams = streams;
    this.self = self;
    this.forwardTimeout = solveTimeout.plusSeconds(5);
  }

  public static boolean isForwarded(Call call) {
    return call.http.header(FORWARDED) != null;
  }

  /** The part of a split catalogue that its owner has passed the call on to, or null. */
  public static @Nullable Integer partOf(Call call) {
    String part = call.http.header(PART);
    return part != null && part.matches("\\d{1,5}") ? Integer.valueOf(part) : null;
  }

  /** Answers with what the catalogue's owner answers. */
  public void forward(Call call) throws IOException {
    relay(call, send(toOwner(call).timeout(forwardTimeout)));
  }

  /**
   * Has the catalogue's owner carry out a write, and returns any ETag of its answer or throws its
   * refusal.
   *
   * @param longest what the owner may take over it
   */
  public @Nullable String forwardWrite(Call call, Duration longest) throws IOException {
    HttpResponse<byte[]> answer = send(toOwner(call).timeout(longest.plus(SHORT_TIMEOUT)));
    if (answer.statusCode() != 202) {
      throw Refusal.of(answer.statusCode(), Call.JSON.readTree(answer.body()));
    }
    return answer.headers().firstValue("ETag").orElse(null);
  }

  private HttpRequest.Builder toOwner(Call call) {
    String query = call.http.queryString();
    String target = call.http.req().getRequestURI() + (query == null ? "" : "?" + query);
    HttpRequest.Builder request =
        request(call, owner(call), UNESCAPED.matcher(target).replaceAll(c -> escape(c.group())));
    String method = call.http.req().getMethod();
    return method.equals("GET") || method.equals("HEAD")
        ? request
        : request.method(method, BodyPublishers.ofByteArray(call.body().bytes()));
  }

  /** Answers with what another instance answers to this body, posted to this path. */
  public void forwardTo(HostInfo host, Call call, String path, byte[] body) throws IOException {
    String target = UNESCAPED.matcher(path).replaceAll(c -> escape(c.group()));
    relay(
        call,
        send(
            request(call, host, target)
                .timeout(forwardTimeout)
                .POST(BodyPublishers.ofByteArray(body))));
  }

  /** The other instance that keeps a user's history. */
  public HostInfo keeperOf(Call call, Catalogs catalogs, Key user) {
    return other(isRunning() && !isForwarded(call) ? catalogs.hostOf(streams, user) : null);
  }

  /** Reads JSON from one shard of the call's catalogue; null for a 404. */
  public @Nullable JsonNode askShard(Call call, SplitCatalogs split, int shard, String target)
      throws IOException {
    HostInfo host = hostOfShard(call, split, shard);
    HttpResponse<byte[]> answer =
        send(
            request(call, host, target)
                .header(PART, Integer.toString(shard))
                .timeout(SHORT_TIMEOUT));
    return answer.statusCode() == 404 ? null : json(host, answer);
  }

  /** Posts a question to one shard of the call's catalogue, and reads its JSON. */
  public JsonNode askShard(Call call, SplitCatalogs split, int shard, String target, byte[] body)
      throws IOException {
    HostInfo host = hostOfShard(call, split, shard);
    return post(host, request(call, host, target).header(PART, Integer.toString(shard)), body);
  }

  private HostInfo hostOfShard(Call call, SplitCatalogs split, int shard) {
    return other(isRunning() ? split.hostOfShard(streams, call.catalog(), shard) : null);
  }

  private static void relay(Call call, HttpResponse<byte[]> answer) throws IOException {
    call.http.status(answer.statusCode());
    for (String name : RETURNED) {
      answer.headers().firstValue(name).ifPresent(value -> call.http.header(name, value));
    }
    if (answer.statusCode() != 304) {
      call.send(answer.headers().firstValue("Content-Type").orElse(Call.JSON_TYPE), answer.body());
    }
  }

  /** The other instance that owns the call's catalogue. */
  public HostInfo owner(Call call) {
    return isForwarded(call) ? other(null) : ownerOf(call.catalog());
  }

  /** The same, even for a call that has been passed on before. */
  public HostInfo ownerOf(String catalog) {
    return other(isRunning() ? Catalogs.owner(streams, catalog) : null);
  }

  private HostInfo other(@Nullable HostInfo host) {
    if (host == null || host.equals(self)) {
      throw Refusal.unavailable(
          "the catalogue is moving or being restored; if this lasts, check that each instance has"
              + " an http.host or application.server that the others can reach");
    }
    return host;
  }

  /** Every other instance that owns something. */
  public List<HostInfo> others() {
    if (streams.state() != KafkaStreams.State.RUNNING) {
      throw Refusal.unavailable("catalogues are moving or being restored");
    }
    return known();
  }

  /** The same as of the last assignment, even while the next is being made. */
  public List<HostInfo> known() {
    if (!isRunning()) {
      return List.of();
    }
    return streams.metadataForAllStreamsClients().stream()
        .filter(instance -> !instance.topicPartitions().isEmpty())
        .map(StreamsMetadata::hostInfo)
        .filter(host -> !host.equals(self))
        .toList();
  }

  /**
   * Sends a PUT without a body to every other instance that was last known, and waits briefly. One
   * that does not answer is passed over.
   */
  public void tellAll(Call call, String target) {
    if (!isRunning()) {
      return;
    }
    streams.metadataForAllStreamsClients().stream()
        .map(StreamsMetadata::hostInfo)
        .filter(host -> !host.equals(self))
        .map(
            host -> request(call, host, target).timeout(SHORT_TIMEOUT).PUT(BodyPublishers.noBody()))
        .map(request -> client.sendAsync(request.build(), HttpResponse.BodyHandlers.discarding()))
        .map(answer -> answer.handle((response, fault) -> fault == null))
        .toList()
        .forEach(CompletableFuture::join);
  }

  /** Reads JSON from another instance on the caller's behalf. */
  public JsonNode ask(Call call, HostInfo peer, String target) throws IOException {
    return json(peer, send(request(call, peer, target).timeout(SHORT_TIMEOUT)));
  }

  /** The same, for a question that is posted. */
  public JsonNode ask(Call call, HostInfo peer, String target, byte[] body) throws IOException {
    return post(peer, request(call, peer, target), body);
  }

  private JsonNode post(HostInfo peer, HttpRequest.Builder request, byte[] body)
      throws IOException {
    return json(peer, send(request.timeout(forwardTimeout).POST(BodyPublishers.ofByteArray(body))));
  }

  private static JsonNode json(HostInfo peer, HttpResponse<byte[]> answer) throws IOException {
    if (answer.statusCode() != 200) {
      throw Refusal.unavailable(
          "the instance at " + address(peer) + " answered " + answer.statusCode());
    }
    return Call.JSON.readTree(answer.body());
  }

  /** How the path of each of a catalogue's routes starts. */
  public static String pathOf(String catalog) {
    return "/api/catalogs/" + escape(catalog);
  }

  public static String escape(String text) {
    return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
  }

  private boolean isRunning() {
    return streams.state().isRunningOrRebalancing();
  }

  private static HttpRequest.Builder request(Call call, HostInfo peer, String target) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://" + address(peer) + target))
            .header(FORWARDED, "1");
    for (String name : SENT) {
      String value = call.http.header(name);
      if (value != null && value.matches("[ -~]*")) {
        request.header(name, value);
      }
    }
    return request;
  }

  private HttpResponse<byte[]> send(HttpRequest.Builder builder) {
    HttpRequest request = builder.build();
    try (ConcurrencyLimit.Permit permit = concurrency.acquire()) {
      return client.send(request, HttpResponse.BodyHandlers.ofByteArray());
    } catch (IOException e) {
      throw Refusal.unavailable(
          "the instance at " + request.uri().getAuthority() + " did not answer");
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Refusal.unavailable("the service is stopping");
    }
  }

  private static String address(HostInfo peer) {
    return Utils.formatAddress(peer.host(), peer.port());
  }
}
