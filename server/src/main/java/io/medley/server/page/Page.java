package io.medley.server.page;

import io.javalin.config.RoutesConfig;
import io.javalin.http.Context;
import io.javalin.http.NotFoundResponse;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Serves the page's files from the jar. They hold no data, so they need no token. */
public final class Page {
  private static final Pattern FILE = Pattern.compile("[a-z-]+\\.([a-z]+)");
  private static final Map<String, String> TYPES =
      Map.of(
          "html", "text/html; charset=utf-8",
          "css", "text/css; charset=utf-8",
          "js", "text/javascript; charset=utf-8",
          "svg", "image/svg+xml");

  // Trusted types make any assignment of text to innerHTML throw. Thumbnails are data URLs, because
  // an img element cannot send a token.
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:;"
          + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none';"
          + " require-trusted-types-for 'script'; trusted-types 'none'";

  private Page() {}

  /** Adds {@code /} and {@code /assets/{file}}. */
  public static void addTo(RoutesConfig routes) {
    routes.get("/", http -> send(http, "index.html"));
    routes.get("/assets/{file}", http -> send(http, http.pathParam("file")));
  }

  private static void send(Context http, String name) throws IOException {
    Matcher file = FILE.matcher(name);
    String type = file.matches() ? TYPES.get(file.group(1)) : null;
    try (InputStream content = type == null ? null : Page.class.getResourceAsStream(name)) {
      if (type == null || content == null) {
        throw new NotFoundResponse();
      }
      http.contentType(type)
          .header("Content-Security-Policy", POLICY)
          .header("Referrer-Policy", "no-referrer")
          .header("Cache-Control", "no-cache")
          .result(content.readAllBytes());
    }
  }
}
