package waypost.admin.http;

import java.io.IOException;
import java.util.Map;
import java.util.function.Function;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;

/** Serves one handler, with the headers that keep a browser safe. */
public final class AdminServlet extends HttpServlet {
    private static final long serialVersionUID = 1L;
    private static final Map<String, String> SAFETY = Map.of(
            "Content-Security-Policy",
            "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self';"
                    + " form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
            "X-Content-Type-Options",
            "nosniff",
            "Referrer-Policy",
            "same-origin",
            "Cache-Control",
            "no-store");

    private final transient Function<Request, Reply> handler;

    public AdminServlet(Function<Request, Reply> handler) {
        this.handler = handler;
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Reply reply;
        try {
            reply = handler.apply(new Request(request));
        } catch (RuntimeException e) {
            reply = Problem.of(e).asJson();
        }
        SAFETY.forEach(response::setHeader);
        reply.send(response);
    }
}
