package io.medley.app.evaluate;

import java.util.Locale;

/** Which part of the feedback is held out. */
enum SplitKind {
  LAST_FIFTH("the last fifth of each user's history"),
  LAST_ITEM("each user's last item"),
  TIME("the newest fifth of all feedback"),
  RANDOM("a random fifth of each user's history");

  private final String heldOut;

  SplitKind(String heldOut) {
    this.heldOut = heldOut;
  }

  /** What is held out, in words. */
  String heldOut() {
    return heldOut;
  }

  /** The spelling on the command line, by which picocli also finds it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
