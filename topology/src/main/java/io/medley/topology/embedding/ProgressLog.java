package io.medley.topology.embedding;

import io.medley.schemas.Text;
import io.medley.topology.schedule.Alarm;
import java.util.Locale;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Tells the log how far a catalogue's embedding has come. Brief work is not mentioned. */
final class ProgressLog {
  private static final Logger LOG = LoggerFactory.getLogger(ProgressLog.class);
  private static final long QUIET_MILLIS = 3_000;
  private static final long PERIOD_MILLIS = 5_000;

  private final String catalog;
  private long nextLineAt = Alarm.NEVER;
  private boolean mentioned;

  ProgressLog(String catalog) {
    this.catalog = catalog;
  }

  void update(String model, int items, int waiting, long now) {
    if (waiting == 0 ? mentioned : now >= nextLineAt) {
      String counts = String.format(Locale.ROOT, "%,d of %,d", items - waiting, items);
      LOG.info("{}: {} items embedded with '{}'", Text.quoted(catalog), counts, model);
      mentioned = waiting > 0;
      nextLineAt = now + PERIOD_MILLIS;
    }
    if (waiting == 0) {
      nextLineAt = Alarm.NEVER;
    } else if (nextLineAt == Alarm.NEVER) {
      nextLineAt = now + QUIET_MILLIS;
    }
  }
}
