package io.medley.schemas;

/** The headers that a record of feedback may have. */
public final class FeedbackHeaders {
  /**
   * Present if the event comes from an old log. Without a time of its own, it then counts as older
   * than any erasure of its user.
   */
  public static final String BACKFILL = "medley.backfill";

  /**
   * Present if the event's time only orders it. It counts as older than any erasure of its user.
   */
  public static final String UNDATED = "medley.undated";

  private FeedbackHeaders() {}
}
