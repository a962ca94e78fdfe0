package waypost.xcap;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import javax.servlet.http.HttpServlet;
import javax.servlet.http.HttpServletRequest;
import javax.servlet.http.HttpServletResponse;
import waypost.net.Refusal;

/** XCAP over HTTP. */
public final class XcapServlet extends HttpServlet {
    /** The XCAP root, below the web application. */
    public static final String ROOT = "/xcap/";

    private static final long serialVersionUID = 1L;
    private static final List<String> METHODS = List.of("GET", "HEAD", "PUT", "DELETE");

    private final transient Gate gate;
    private final transient XcapService service;
    private final transient XcapProfile profile;
    private final int maxBytes;

    public XcapServlet(Gate gate, Documents documents, List<Usage> usages) {
        this(gate, documents, usages, XcapProfile.PLAIN);
    }

    public XcapServlet(Gate gate, Documents documents, List<Usage> usages, XcapProfile profile) {
        this.profile = profile;
        this.gate = gate;
        this.service = new XcapService(documents, usages, profile);
        this.maxBytes = documents.maxBytes();
    }

    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
        XcapReply reply;
        try {
            reply = answer(request, response);
        } catch (Conflict conflict) {
            reply = new XcapReply(409, "", Conflict.MEDIA_TYPE, conflict.report());
        } catch (Refusal refusal) {
            reply = plain(refusal.status(), refusal.failure().sentence());
        }
        switch (reply.status()) {
            case 405 ->
                response.setHeader(
                        "Allow", METHODS.contains(request.getMethod()) ? "GET, HEAD" : String.join(", ", METHODS));
            case 429 -> response.setHeader("Retry-After", "60");
            case 503 -> response.setHeader("Retry-After", "5");
            default -> response.setHeader("Cache-Control", "private, no-cache");
        }
        write(reply, response);
    }

    private XcapReply answer(HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (!METHODS.contains(request.getMethod())) {
            throw new Refusal(405, "wrong-method", "XCAP has GET, PUT and DELETE.");
        }
        String path = request.getRequestURI().substring(request.getContextPath().length());
        XcapUri uri = profile.uriOf(request.getQueryString() == null ? path : path + "?" + request.getQueryString());
        byte[] body = body(request);
        Gate.Outcome outcome = gate.check(request, uri.user(), body);
        if (outcome instanceof Gate.Challenged challenged) {
            challenged.challenges().forEach(challenge -> response.addHeader("WWW-Authenticate", challenge.toString()));
            return plain(401, "Sign in with the user name and password of the phone.");
        }
        String type = Objects.requireNonNullElse(request.getContentType(), "").split(";", -1)[0];
        return service.handle(
                new XcapRequest(
                        request.getMethod(),
                        uri,
                        type.trim().toLowerCase(Locale.ROOT),
                        String.join(",", Collections.list(request.getHeaders("If-Match"))),
                        String.join(",", Collections.list(request.getHeaders("If-None-Match"))),
                        ByteBuffer.wrap(body)),
                ((Gate.Admitted) outcome).owner());
    }

    private byte[] body(HttpServletRequest request) throws IOException {
        byte[] body = request.getInputStream().readNBytes(maxBytes + 1);
        if (body.length > maxBytes) {
            throw new Refusal(
                    413, "too-large", "A document may have " + maxBytes + " bytes at most (xcap.max-document-size).");
        }
        return body;
    }

    private static XcapReply plain(int status, String sentence) {
        return new XcapReply(status, "", "text/plain;charset=UTF-8", sentence + "\n");
    }

    private static void write(XcapReply reply, HttpServletResponse response) throws IOException {
        response.setStatus(reply.status());
        // Users' XML shares an origin with the console, so no browser may run anything in it.
        response.setHeader("Content-Security-Policy", "default-src 'none'; sandbox");
        response.setHeader("X-Content-Type-Options", "nosniff");
        if (!reply.etag().isEmpty()) {
            response.setHeader("ETag", '"' + reply.etag() + '"');
        }
        if (!reply.mediaType().isEmpty()) {
            byte[] body = reply.body().getBytes(UTF_8);
            response.setContentType(reply.mediaType());
            response.setContentLength(body.length);
            response.getOutputStream().write(body);
        }
    }
}
