package io.medley.app.select;

import io.medley.schemas.Text;
import io.medley.solvers.personal.Request;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The picocli mixin for what one set is about, besides a user. */
final class RequestOptions {
  @Option(
      names = "--like",
      paramLabel = "ID",
      description = "Choose what goes with this item; repeatable, oldest first.")
  List<String> like = new ArrayList<>();

  @Option(names = "--query", paramLabel = "TEXT", description = "Choose what matches this text.")
  @Nullable String query;

  /** Call it before the items are read. */
  Request toRequest(Library library) {
    Request request = Request.EMPTY.like(like);
    if (query == null) {
      return request;
    } else if (query.isBlank()) {
      throw new IllegalArgumentException("--query needs some text");
    }
    return library.searching(request, query);
  }

  /** One unknown id among known ones is only worth a warning. */
  void requireAKnownItem(Library library) {
    if (!like.isEmpty() && like.stream().noneMatch(library.items()::contains)) {
      throw new IllegalArgumentException(
          "--like " + Text.quoted(like.get(0)) + ": no item has this id");
    }
  }
}
