package io.medley.experiments;

import static io.medley.experiments.chart.Markup.fill;

import io.medley.experiments.Results.Run;
import java.util.List;
import java.util.function.BiFunction;

/** One page that holds every study's claims, charts and means, and loads nothing else. */
final class HtmlReport {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <title>Medley experiments</title>
      <style>
      body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff;
             max-width: 58rem; margin: 2rem auto; padding: 0 1rem; }
      h2 { margin-top: 3rem; border-bottom: 1px solid #ccc; }
      nav a { margin-right: 1rem; }
      .wide { overflow-x: auto; margin: 1.5rem 0; }
      table { border-collapse: collapse; width: 100%; font-size: 14px; }
      th, td { text-align: left; vertical-align: top; padding: .35rem .6rem;
               border-bottom: 1px solid #e3e3e3; }
      small { display: block; color: #595959; }
      .figure { white-space: nowrap; font-variant-numeric: tabular-nums; }
      .means td, .means th + th { text-align: right; white-space: nowrap; }
      .yes { color: #00694d; } .no { color: #a83800; } .partly { color: #6b5600; }
      summary { cursor: pointer; }
      </style>
      <h1>Medley experiments</h1>
      <p>The studies of Han, Cui, Zhu, Tang, Wu and Huang, <cite>The Power of Randomization</cite>
      (ICML 2021), section 7, at ε = 0.1 and without refinement. Lines are means over the seeds, and
      bands are one standard deviation. A claim's figure is the range over m of a ratio of means,
      ± its largest standard error, and is too close to call within two of those.
      A baseline marked <em>eager</em> has no lazy evaluation: it picks
      the same set with more queries.</p>
      """;

  private final StringBuilder html = new StringBuilder(HEAD);

  private HtmlReport() {}

  static String of(List<Results> studies) {
    HtmlReport report = new HtmlReport();
    report.html.append("<nav>");
    for (Results study : studies) {
      report.html.append(
          fill("<a href=\"#%s\">%s</a>\n", study.kind().toString(), study.kind().title));
    }
    report.html.append("</nav>\n");
    studies.forEach(report::section);
    return report.html.append("</html>\n").toString();
  }

  private void section(Results results) {
    html.append(
        fill(
            "<h2 id=\"%s\">%s</h2>\n<p>%s Seeds at each point: %d.</p>\n",
            results.kind().toString(), results.kind().title, results.setting(), results.seeds()));
    claims(results);
    new Plots(results)
        .byName()
        .values()
        .forEach(chart -> html.append("<div class=\"wide\">" + chart.svg() + "</div>\n"));
    means("Mean utility", results, results::utility, /* eager= */ false);
    means("Mean value queries", results, results::queries, /* eager= */ true);
  }

  private void claims(Results results) {
    html.append("<div class=\"wide\"><table>\n");
    html.append("<tr><th>The paper's claim</th><th>Measured</th><th>On this data</th></tr>\n");
    for (Claim claim : Claims.of(results)) {
      String tone =
          switch (claim.verdict()) {
            case Claim.HOLDS -> "yes";
            case Claim.FAILS -> "no";
            default -> "partly";
          };
      html.append(
          fill(
              """
              <tr><td>%s<small>%s</small></td><td class="figure">%s</td><th class="%s">%s</th></tr>
              """,
              claim.statement(), claim.test(), claim.measured(), tone, claim.verdict()));
    }
    html.append("</table></div>\n");
  }

  private void means(
      String title,
      Results results,
      BiFunction<String, Integer, PerSeedValues> figure,
      boolean eager) {
    html.append(fill("<details><summary>%s</summary>\n", title));
    html.append("<div class=\"wide\"><table class=\"means\">\n<tr><th>algorithm</th>");
    results.sizes().forEach(size -> html.append(fill("<th>m = %d</th>", size)));
    for (Run first : results.contenders()) {
      if (eager || !first.eager()) {
        html.append(fill("</tr>\n<tr><th>%s</th>", first.name()));
        for (int size : results.sizes()) {
          html.append(fill("<td>%s</td>", NumberText.of(figure.apply(first.name(), size).mean())));
        }
      }
    }
    html.append("</tr>\n</table></div></details>\n");
  }
}
