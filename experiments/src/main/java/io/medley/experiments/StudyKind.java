package io.medley.experiments;

import java.util.Locale;

/** The three studies, each with the place of its data in the data folder. */
enum StudyKind {
  MOVIES("Movie recommendation", "movies-25d-3genres.csv"),
  IMAGES("Image summarisation", "cifar10-test.zip"),
  SOCIAL("Social advertising", "lastfm/user_friends.dat");

  final String title;
  final String file;

  StudyKind(String title, String file) {
    this.title = title;
    this.file = file;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
