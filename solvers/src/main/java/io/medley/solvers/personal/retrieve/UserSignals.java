package io.medley.solvers.personal.retrieve;

import io.medley.solvers.Internal;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** What kind of user it is. This offers no items. */
@Internal
public record UserSignals(ItemIndex items) implements Retriever {
  @Override
  public Evidence retrieve(Query query) {
    int length = query.met().length;
    double activity = StrictMath.log1p(length);
    IntToDoubleFunction ofItem = ItemSignal.ACTIVITY.of(items).value();
    double idle = items.model().pace().idle(query.profile());
    return Evidence.ofSignals(
        List.of(
            Signal.learned(
                "its users' activity, times the user's",
                item -> activity * ofItem.applyAsDouble(item)),
            Signal.context("history's length", item -> length),
            Signal.context("user's idle time", item -> idle)));
  }
}
