package io.medley.app.select;

import io.medley.schemas.LimitUse;
import io.medley.schemas.Reason;
import io.medley.schemas.SelectedItem;
import io.medley.schemas.Selection;
import io.medley.tables.Printable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A selection laid out for people: the items, then how good the set is. */
final class SelectionTable {
  private static final int LINE_WIDTH = 100;
  private static final int CAPTION_WIDTH = 17;

  private final Selection selection;
  private final int decimals;
  private final StringBuilder out = new StringBuilder();

  private SelectionTable(Selection selection) {
    this.selection = selection;
    double largest =
        selection.getItems().stream().mapToDouble(i -> Math.abs(i.getGain())).max().orElse(0);
    decimals = largest >= 100 ? 2 : 4;
  }

  static String render(Selection selection, UnaryOperator<String> names) {
    SelectionTable table = new SelectionTable(selection);
    table.items(names);
    table.summary();
    return table.out.toString();
  }

  private void items(UnaryOperator<String> names) {
    List<SelectedItem> items = selection.getItems();
    if (items.isEmpty()) {
      out.append("(no items)\n");
      return;
    }
    TextColumns grid = new TextColumns();
    List<String> ranks = new ArrayList<>();
    for (int rank = 1; rank <= items.size(); rank++) {
      ranks.add(Integer.toString(rank));
    }
    grid.right("#", ranks);
    // Never cut short: it is what --pin and --exclude take.
    grid.left("id", items.stream().map(SelectedItem::getId).toList(), Integer.MAX_VALUE);
    // An image's title only repeats the end of its id.
    if (items.stream().anyMatch(item -> !item.getId().endsWith(item.getTitle()))) {
      grid.left("title", items.stream().map(SelectedItem::getTitle).toList(), 44);
    }
    if (items.stream().anyMatch(item -> !item.getLabels().isEmpty())) {
      grid.left("labels", items.stream().map(i -> String.join(", ", i.getLabels())).toList(), 40);
    }
    for (String name : SelectionFormat.attributeNames(selection)) {
      grid.left(
          Printable.of(name),
          items.stream().map(item -> SelectionFormat.attribute(item, name)).toList(),
          30);
    }
    grid.right("gain", items.stream().map(item -> number(item.getGain())).toList());
    if (items.stream().anyMatch(item -> item.getBecause() != null)) {
      grid.left("because", items.stream().map(i -> inWords(i.getBecause(), names)).toList(), 60);
    }
    out.append(grid);
  }

  /** Names the strongest of the user's items only, since a line has no room for two titles. */
  private static String inWords(@Nullable Reason reason, UnaryOperator<String> names) {
    if (reason == null) {
      return "";
    } else if (!reason.getMatched().isEmpty()) {
      return "matches by " + String.join(", ", reason.getMatched());
    }
    String lead =
        switch (reason.getSource()) {
          case "pairs" -> "goes with ";
          case "walks" -> "goes with what goes with ";
          case "fans" -> "lately liked by fans of ";
          case "factors" -> "liked by fans of ";
          case "content" -> "similar to ";
          case "labels" -> "shares labels with ";
          default -> null;
        };
    String alone =
        reason.getSource().equals("factors") ? "has a similar audience" : reason.getSource();
    return lead == null || reason.getItems().isEmpty()
        ? alone
        : lead + names.apply(reason.getItems().get(0));
  }

  private void summary() {
    out.append('\n');
    if (!selection.getItems().isEmpty()) {
      line("value", number(selection.getValue()) + quality());
      if (selection.getBaseline() != null) {
        line("a random set", number(selection.getBaseline()) + lead(selection.getBaseline()));
      }
      if (selection.getMeanSimilarity() != null) {
        line("mean similarity", format("%.3f", selection.getMeanSimilarity()));
      }
      if (selection.getMaxSimilarity() != null) {
        line("closest pair", format("%.3f", selection.getMaxSimilarity()));
      }
      String audience =
          candidates() != null
              ? candidates()
              : format("%,d items", selection.getCatalogSize())
                  + (selection.getExact() ? "" : ", measured on a sample");
      line("coverage", format("%.3f of ", selection.getCoverage()) + audience);
    }
    if (selection.getCost() > 0) {
      line("cost", format("%.2f", selection.getCost()));
    }
    limits();
    if (selection.getShortfall() != null) {
      line("shortfall", selection.getShortfall());
    }
    selection.getWarnings().forEach(warning -> line("warning", warning));
  }

  private String quality() {
    Double bound = selection.getUpperBound();
    double value = selection.getValue();
    if (bound == null || !Double.isFinite(bound) || !(bound > 0 && value > 0)) {
      return "";
    }
    BigDecimal percent =
        BigDecimal.valueOf(Math.min(value, bound))
            .movePointRight(2)
            .divide(BigDecimal.valueOf(bound), 1, RoundingMode.FLOOR);
    String share = value >= bound ? "the best possible" : "at least %s%% of the best possible";
    String scope =
        selection.getExact() ? "" : " on the sampled audience (not a bound for all items)";
    return ", "
        + format(share, percent.toPlainString())
        + (candidates() != null ? " among " + candidates() : scope);
  }

  /** What the set was chosen from, unless that was the whole catalogue. */
  private @Nullable String candidates() {
    if (selection.getUser() != null) {
      return "this user's candidates";
    }
    boolean retrieved = selection.getItems().stream().anyMatch(item -> item.getBecause() != null);
    return retrieved ? "this request's candidates" : null;
  }

  /** Any full set has most of the best value, so the share of the rest says more. */
  private String lead(double baseline) {
    Double bound = selection.getUpperBound();
    double value = selection.getValue();
    if (bound == null || !(value - baseline > 1e-6 * Math.abs(value)) || value >= bound) {
      return "";
    }
    double share = Math.floor(100 * (value - baseline) / (bound - baseline));
    return format("; this set goes at least %.0f%% of the way from there to the best", share);
  }

  private void limits() {
    String caption = "limits";
    StringBuilder uses = new StringBuilder();
    for (LimitUse use : selection.getLimitUse()) {
      String text =
          use.getLabel()
              + " "
              + use.getUsed()
              + (use.getLimit() == null ? "" : "/" + use.getLimit())
              + (use.getAtLeast() == null ? "" : " (at least " + use.getAtLeast() + ")");
      if (!uses.isEmpty() && CAPTION_WIDTH + uses.length() + text.length() + 3 > LINE_WIDTH) {
        line(caption, uses + ",");
        caption = "";
        uses.setLength(0);
      }
      uses.append(uses.isEmpty() ? "" : ", ").append(text);
    }
    if (!uses.isEmpty()) {
      line(caption, uses.toString());
    }
  }

  private void line(String caption, String text) {
    out.append(caption).append(" ".repeat(CAPTION_WIDTH - caption.length()));
    out.append(Printable.of(text)).append('\n');
  }

  private String number(double value) {
    return format("%." + decimals + "f", value);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
