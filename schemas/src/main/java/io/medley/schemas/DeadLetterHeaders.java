package io.medley.schemas;

/** The headers that a dead letter has besides its own. Each value is UTF-8 text. */
public final class DeadLetterHeaders {
  /** The topic that the record came from. */
  public static final String TOPIC = "medley.source.topic";

  /** Its partition there. */
  public static final String PARTITION = "medley.source.partition";

  /** Its offset there. */
  public static final String OFFSET = "medley.source.offset";

  /** Why it was refused, on one line. */
  public static final String REASON = "medley.reason";

  /** Present only when the record was too large to copy whole: its full size in bytes. */
  public static final String TRUNCATED = "medley.truncated";

  /**
   * Present only on a notice, which is no letter: the user has been erased, so letters with its key
   * and its {@link #TOPIC}, up to its timestamp, are not to be shown.
   */
  public static final String ERASED = "medley.erased";

  /**
   * Present on a source's row of feedback: its {@code catalog/user}. A notice with that key is
   * about this letter too.
   */
  public static final String USER = "medley.user";

  private DeadLetterHeaders() {}
}
