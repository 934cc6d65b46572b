package io.medley.app.client;

import io.medley.app.client.ExportFiles.ImpressionRow;
import io.medley.schemas.Feedback;
import io.medley.solvers.personal.FeedbackRules;
import io.medley.solvers.personal.History;
import io.medley.solvers.personal.Reaction;
import io.medley.solvers.personal.feedback.ItemHistory;
import io.medley.solvers.personal.shown.Response;
import io.medley.solvers.personal.shown.UserTimeline;
import io.medley.topology.Conversions;
import io.medley.topology.learning.Replay;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Writes users' feedback and impressions, as the rows that give a new service the same. */
record UserExport(FeedbackRules rules, RowWriter feedback, RowWriter impressions) {
  void write(String user, History history, UserTimeline timeline) {
    timeline.lists().forEach(list -> impressions.json(ImpressionRow.of(user, list)));
    Map<String, Response> unwritten = new LinkedHashMap<>();
    timeline.responses().forEach(response -> unwritten.put(response.key(), response));
    for (ItemHistory item : history.items()) {
      for (Reaction reaction : Replay.exactly(item)) {
        Response same = unwritten.isEmpty() ? null : unwritten.remove(Response.keyOf(reaction));
        write(user, reaction, same == null ? null : same.selection());
      }
    }
    // A history passes over some repeats, each of which may be the click on another list.
    unwritten.values().stream()
        .filter(repeat -> history.with(repeat.reaction(), Integer.MAX_VALUE, rules) == null)
        .forEach(repeat -> write(user, repeat.reaction(), repeat.selection()));
  }

  private void write(String user, Reaction reaction, @Nullable String selection) {
    Feedback event = Conversions.feedback(reaction);
    event.setSelection(selection);
    feedback.json("user", user, event);
  }
}
