package io.medley.app.files;

import io.medley.app.files.columns.LabelReader;

/** Tells which spellings of a label are the same label. */
public final class Labels {
  private Labels() {}

  /** What is left of a label without its letter case and stray spaces; equal keys are one label. */
  public static String key(String label) {
    return LabelReader.key(label);
  }
}
