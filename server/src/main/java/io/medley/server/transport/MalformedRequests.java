package io.medley.server.transport;

import io.medley.schemas.Text;
import io.medley.solvers.Internal;
import java.nio.ByteBuffer;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.handler.ErrorHandler;
import org.eclipse.jetty.util.Callback;
import org.jspecify.annotations.Nullable;

/** Problem documents for what Jetty refuses before any route sees it. */
@Internal
public final class MalformedRequests extends ErrorHandler {
  @Override
  public boolean errorPageForMethod(String method) {
    return true;
  }

  @Override
  protected void generateResponse(
      Request request,
      Response response,
      int status,
      @Nullable String message,
      @Nullable Throwable cause,
      Callback callback) {
    String detail = "the request cannot be read: " + Text.oneLine(String.valueOf(message), 200);
    Refusal problem = new Refusal(status, status == 431 ? "headers" : "request", detail);
    response.getHeaders().put("Content-Type", Refusal.MEDIA_TYPE);
    response.write(true, ByteBuffer.wrap(Call.bytes(problem.document())), callback);
  }
}
