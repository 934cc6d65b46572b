package io.medley.tables.movielens;

import io.medley.solvers.Internal;
import io.medley.tables.delimited.DelimitedTable;
import io.medley.tables.delimited.DelimitedTable.Layout;
import io.medley.tables.delimited.Dialect;
import io.medley.tables.input.Folder;
import io.medley.tables.input.Input;
import io.medley.tables.table.Row;
import io.medley.tables.table.Table;
import io.medley.tables.text.Lines;
import io.medley.tables.text.TextInput;
import io.medley.tables.text.TextOptions;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The three forms in which GroupLens publishes MovieLens. */
@Internal
public enum MovieLens {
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

  /** The two tables of a MovieLens data set. */
  public record FilmsAndRatings(Table films, Table ratings) {}

  /**
   * The films and ratings in a folder, or null if it does not hold one pair of such files.
   *
   * @param csv opens the tables of the current form, which have headers
   */
  public static @Nullable FilmsAndRatings find(
      Folder folder, TextOptions options, Function<Input, Table> csv) {
    for (MovieLens form : values()) {
      Input films = only(folder, form.films);
      Input ratings = only(folder, form.ratings);
      if (films != null && ratings != null) {
        return form == CSV
            ? new FilmsAndRatings(csv.apply(films), csv.apply(ratings))
            : new FilmsAndRatings(form.films(films, options), form.ratings(ratings, options));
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

  private Table films(Input input, TextOptions options) {
    if (this == COLONS) {
      return table(input, FILM, warn -> rows(input, "::", FILM.size(), options));
    }
    int width = FIRST_GENRE + GENRES.size();
    return table(input, FILM, warn -> new FlaggedFilms(rows(input, "|", width, options)));
  }

  private Table ratings(Input input, TextOptions options) {
    String separator = this == COLONS ? "::" : "\t";
    return table(input, RATING, warn -> rows(input, separator, RATING.size(), options));
  }

  private static Table table(Input input, List<String> columns, Table.Opener opener) {
    return new Table(input.name(), "MovieLens", columns, true, opener);
  }

  private static Table.Rows rows(Input input, String separator, int width, TextOptions options)
      throws IOException {
    Layout layout = Layout.numbered(new Dialect(separator, false), width, 0);
    // The older sets are in Latin-1, which is nothing to warn of.
    return new DelimitedTable(
        new Lines(TextInput.of(input, options), warning -> {}), layout, warning -> {});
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
