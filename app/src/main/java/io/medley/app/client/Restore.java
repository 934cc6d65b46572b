package io.medley.app.client;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectReader;
import io.medley.app.client.ExportFiles.ErasureRow;
import io.medley.app.client.ExportFiles.ImpressionRow;
import io.medley.schemas.CatalogSettings;
import io.medley.schemas.Feed;
import io.medley.schemas.Feedback;
import io.medley.schemas.Impression;
import io.medley.schemas.Key;
import io.medley.server.transport.Call;
import io.medley.tables.Progress;
import io.medley.topology.Conversions;
import io.medley.topology.intake.CatalogRules;
import io.medley.topology.intake.JobRecords;
import io.medley.topology.plan.ErasurePage;
import io.medley.topology.plan.ErasurePage.Erasure;
import io.medley.topology.plan.ErasurePage.Origin;
import io.medley.topology.store.StoredFormat;
import io.medley.topology.users.StoredUsers;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/**
 * Loads all of an export but its items and its feedback, which a {@link Loader} sends in between.
 */
final class Restore {
  /** Small enough for a record under a low {@code max.record.bytes}. */
  private static final int DIGESTS_IN_A_PAGE = 2_000;

  private static final int DIGESTS_AS_LARGE_AS_A_USER = 10;

  private interface Sink {
    void send(Key key, long time, Header job);
  }

  private final ExportFolder export;
  private final Definitions definitions;
  private final List<Erasure> page = new ArrayList<>();
  private @Nullable Origin originOfPage;
  private int sizeOfPage;

  /** Reads and checks those parts. */
  Restore(ExportFolder export, Definitions definitions) {
    this.export = export;
    this.definitions = definitions;
    readJobs((key, time, job) -> {});
    readImpressions(Progress.NONE, (user, row) -> Conversions.shownList(user, row.impression(), 0));
  }

  /**
   * Writes what decides how items and feedback are taken in, and waits until the service has it.
   */
  void begin(Client client, PrintWriter notes) {
    CatalogSettings settings = definitions.settings();
    if (settings != null) {
      int partitions = client.partitions();
      if (CatalogRules.shards(settings) > partitions) {
        notes.println(
            "the catalogue gets %s shards, as this service has no more partitions"
                .formatted(partitions));
        settings.setShards(partitions);
      }
      // A user whose newer events are still to come must not look idle.
      CatalogSettings whileLoading =
          StoredFormat.CATALOG_SETTINGS.read(StoredFormat.CATALOG_SETTINGS.write(settings));
      whileLoading.setForgetAfter(null);
      client.catalogs().write(definitions.catalog(), whileLoading);
    }
    try (TopicWriter<Feedback> writer = client.feedbackWriter()) {
      readJobs((key, time, job) -> writer.send(key.toString(), JobRecords.carrier(time), job));
      writer.flush();
    }
    client.awaitService();
  }

  /** Sends the impressions. They go before the feedback, which is then credited to them. */
  void sendImpressions(Client client) {
    if (export.rowsIn(ExportFiles.IMPRESSIONS) == 0) {
      return;
    }
    try (TopicWriter<Impression> writer = client.impressionWriter();
        ServiceProgress service = client.progressOfImpressions();
        Progress progress = Progress.bar("loading impressions")) {
      service.follow();
      readImpressions(
          progress,
          (user, row) -> {
            writer.send(user.toString(), row.impression(), JobRecords.shownAt(row.timestamp()));
            service.keepPace();
          });
      writer.flush();
      service.awaitAllInput();
    }
  }

  /** Writes the feeds, which so choose their first sets from all of the catalogue. */
  void finish(Client client) {
    CatalogSettings settings = definitions.settings();
    if (settings != null && settings.getForgetAfter() != null) {
      client.awaitService();
      client.catalogs().write(definitions.catalog(), settings);
    }
    try (TopicWriter<Feed> writer = client.feedWriter()) {
      Objects.requireNonNullElse(definitions.feeds(), Map.<String, Feed>of())
          .forEach((name, feed) -> writer.send(new Key(definitions.catalog(), name), feed));
      writer.flush();
    }
  }

  private void readImpressions(Progress progress, BiConsumer<Key, ImpressionRow> sink) {
    export.forEachRow(
        ExportFiles.IMPRESSIONS,
        progress,
        json -> {
          ImpressionRow row = Call.JSON.readValue(json, ImpressionRow.class);
          sink.accept(new Key(definitions.catalog(), row.user()), row);
        });
  }

  private void readJobs(Sink sink) {
    ObjectReader strict =
        Call.JSON
            .reader(DeserializationFeature.FAIL_ON_NULL_CREATOR_PROPERTIES)
            .with(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES);
    export.forEachRow(
        ExportFiles.ERASURES,
        Progress.NONE,
        json -> {
          ErasureRow row = strict.readValue(json, ErasureRow.class);
          if (!row.origin().equals(originOfPage) || sizeOfPage >= DIGESTS_IN_A_PAGE) {
            sendPage(sink);
            originOfPage = row.origin();
          }
          page.add(row.erasure());
          sizeOfPage += DIGESTS_AS_LARGE_AS_A_USER + row.events().size();
        });
    sendPage(sink);
    export.forEachRow(
        ExportFiles.MERGES,
        Progress.NONE,
        json -> {
          StoredUsers.Merge merge = strict.readValue(json, StoredUsers.Merge.class);
          Key visitor = new Key(definitions.catalog(), merge.from());
          sink.send(visitor, merge.timestamp(), JobRecords.merge(visitor, merge.user()));
        });
  }

  private void sendPage(Sink sink) {
    if (originOfPage != null && !page.isEmpty()) {
      sink.send(
          new Key(definitions.catalog(), "*"),
          System.currentTimeMillis(),
          JobRecords.erasures(new ErasurePage(originOfPage, page)));
    }
    page.clear();
    sizeOfPage = 0;
  }
}
