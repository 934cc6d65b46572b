package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import java.util.List;

/** What kind of user it is. This offers no items. */
@Internal
public record UserSignals(ItemIndex items) implements Retriever {
  @Override
  public Evidence retrieve(Query query) {
    int length = query.met().length;
    double idle = items.model().pace().idle(query.profile());
    return Evidence.ofSignals(
        List.of(
            Signal.context("history's length", item -> length),
            Signal.context("user's idle time", item -> idle)));
  }
}
