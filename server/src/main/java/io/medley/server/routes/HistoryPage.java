package io.medley.server.routes;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.medley.schemas.codec.RecordJson;
import io.medley.server.transport.Call;
import io.medley.server.transport.Refusal;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.solvers.personal.feedback.Weigher;
import io.medley.topology.Conversions;
import java.math.BigInteger;
import java.util.Comparator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One page of a user's history as JSON: their events, newest first, with what each counts for. */
final class HistoryPage {
  private static final Pattern CURSOR =
      Pattern.compile("(-?\\d{1,19})/(\\d{1,5})/(.+)", Pattern.DOTALL);

  /** Where an event stands. It does not depend on other items, so new events shift no page. */
  private record Place(BigInteger time, int amongItsItem, String item) {
    static final Comparator<Place> NEWEST_FIRST =
        Comparator.comparing(Place::time, Comparator.reverseOrder())
            .thenComparing(Place::item)
            .thenComparing(Place::amongItsItem, Comparator.reverseOrder());

    @Override
    public String toString() {
      return time + "/" + amongItsItem + "/" + item;
    }
  }

  private final @Nullable Place after;
  private final int limit;

  /** Takes the {@code next} of the page before, or null. */
  HistoryPage(@Nullable String after, int limit) {
    this.after = after == null ? null : parse(after);
    this.limit = limit;
  }

  ObjectNode of(History history, FeedbackRules rules) {
    NavigableMap<Place, ItemHistory> events = new TreeMap<>(Place.NEWEST_FIRST);
    for (ItemHistory item : history.items()) {
      for (int index = 0; index < item.reactions().size(); index++) {
        Reaction reaction = item.reactions().get(index);
        if (!reaction.retracts()) {
          events.put(new Place(BigInteger.valueOf(reaction.time()), index, item.item()), item);
        }
      }
    }
    Weigher weigher = Weigher.of(rules, history);
    ObjectNode page = Call.JSON.createObjectNode();
    ArrayNode feedback = page.putArray("feedback");
    String last = null;
    for (Map.Entry<Place, ItemHistory> event :
        (after == null ? events : events.tailMap(after, false)).entrySet()) {
      if (feedback.size() == limit) {
        return page.put("next", last);
      }
      Reaction reaction = event.getValue().reactions().get(event.getKey().amongItsItem());
      feedback.add(
          RecordJson.toTree(Conversions.feedback(reaction))
              .put("weight", weigher.weight(ItemHistory.of(reaction)))
              .put("itemWeight", weigher.weight(event.getValue())));
      last = event.getKey().toString();
    }
    return page.putNull("next");
  }

  private static Place parse(String cursor) {
    Matcher parts = CURSOR.matcher(cursor);
    if (!parts.matches()) {
      throw Refusal.bad("after", "after must be the next of an earlier page");
    }
    return new Place(
        new BigInteger(parts.group(1)), Integer.parseInt(parts.group(2)), parts.group(3));
  }
}
