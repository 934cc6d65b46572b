package io.medley.app.files;

import io.medley.app.files.DelimitedTable.Layout;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The three forms in which GroupLens publishes MovieLens. */
enum MovieLens {
  CSV("movies.csv", "ratings.csv"),
  COLONS("movies.dat", "ratings.dat"),
  FLAGS("u.item", "u.data");

  private static final List<String> FILM = List.of("movieId", "title", "genres");
  private static final List<String> RATING = List.of("userId", "movieId", "rating", "timestamp");
  // In u.item these follow the id, the title, two dates, an address and the flag "unknown".
  private static final int FIRST_GENRE = 6;
  private static final List<String> GENRES =
      List.of(
          ("Action Adventure Animation Children's Comedy Crime Documentary Drama Fantasy Film-Noir"
                  + " Horror Musical Mystery Romance Sci-Fi Thriller War Western")
              .split(" ", -1));

  private final String films;
  private final String ratings;

  MovieLens(String films, String ratings) {
    this.films = films;
    this.ratings = ratings;
  }

  /** The films and ratings in a folder, or null if it does not hold one pair of such files. */
  static @Nullable ItemSource find(Folder folder, FileOptions options) {
    for (MovieLens form : values()) {
      Input films = only(folder, form.films);
      Input ratings = only(folder, form.ratings);
      if (films != null && ratings != null) {
        return new RatedItems(
            new TableItems(form.films(films, options), options, () -> null),
            new TableFeedback(form.ratings(ratings, options), options));
      }
    }
    return null;
  }

  private static @Nullable Input only(Folder folder, String fileName) {
    List<Folder.Entry> matches =
        folder.entries().stream()
            .filter(
                entry -> {
                  String name = entry.fileName().toLowerCase(Locale.ROOT);
                  return name.equals(fileName) || name.equals(fileName + ".gz");
                })
            .toList();
    return matches.size() == 1 ? folder.input(matches.get(0)) : null;
  }

  private Table films(Input input, FileOptions options) {
    return switch (this) {
      case CSV -> Table.open(input, options);
      case COLONS -> table(input, FILM, warn -> rows(input, "::", FILM.size(), options));
      case FLAGS ->
          table(
              input,
              FILM,
              warn -> new FlaggedFilms(rows(input, "|", FIRST_GENRE + GENRES.size(), options)));
    };
  }

  private Table ratings(Input input, FileOptions options) {
    String separator = this == COLONS ? "::" : "\t";
    return this == CSV
        ? Table.open(input, options)
        : table(input, RATING, warn -> rows(input, separator, RATING.size(), options));
  }

  private static Table table(Input input, List<String> columns, Table.Opener opener) {
    return new Table(input.name(), "MovieLens", columns, true, opener);
  }

  private static Table.Rows rows(Input input, String separator, int width, FileOptions options)
      throws IOException {
    Layout layout = Layout.numbered(new Dialect(separator, false), width, 0);
    // The older sets are in Latin-1, which is nothing to warn of.
    return new DelimitedTable(new Lines(input, options.charset(), warning -> {}), layout);
  }

  /** The rows of u.item, with the genres' flags turned into names. */
  private record FlaggedFilms(Table.Rows rows) implements Table.Rows {
    @Override
    public @Nullable Row next() throws IOException {
      Row row = rows.next();
      if (row == null || row.fault() != null) {
        return row;
      }
      StringJoiner genres = new StringJoiner("|");
      for (int i = 0; i < GENRES.size(); i++) {
        String flag = row.cell(FIRST_GENRE + i);
        if (flag.equals("1")) {
          genres.add(GENRES.get(i));
        } else if (!flag.equals("0")) {
          return new Row(
              row.line(), row.cells(), "the flag for " + GENRES.get(i) + " is not 0 or 1");
        }
      }
      return new Row(row.line(), List.of(row.cell(0), row.cell(1), genres.toString()), null);
    }

    @Override
    public double share() {
      return rows.share();
    }

    @Override
    public void close() throws IOException {
      rows.close();
    }
  }
}
