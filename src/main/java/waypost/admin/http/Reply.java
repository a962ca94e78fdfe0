package waypost.admin.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.servlet.http.HttpServletResponse;

/** An HTTP response. */
public final class Reply {
    private final Map<String, String> headers = new LinkedHashMap<>();
    private final Body<OutputStream> body;
    private int status = 200;

    /** Writes a body. */
    @FunctionalInterface
    public interface Body<T> {
        void writeTo(T out) throws IOException;
    }

    private Reply(Body<OutputStream> body) {
        this.body = body;
    }

    public static Reply bytes(String contentType, byte[] content) {
        return new Reply(out -> out.write(content))
                .withHeader("Content-Type", contentType)
                .withHeader("Content-Length", Integer.toString(content.length));
    }

    public static Reply text(String mediaType, String content) {
        String charset = mediaType.startsWith("text/") ? "; charset=utf-8" : "";
        return bytes(mediaType + charset, content.getBytes(UTF_8));
    }

    /** Text too long to hold in memory. */
    public static Reply streamed(String mediaType, Body<Writer> content) {
        Body<OutputStream> encoded = out -> {
            Writer writer = new BufferedWriter(new OutputStreamWriter(out, UTF_8));
            content.writeTo(writer);
            writer.flush();
        };
        return new Reply(encoded).withHeader("Content-Type", mediaType + "; charset=utf-8");
    }

    public static Reply json(Object value) {
        return text("application/json", Json.write(value));
    }

    public static Reply noContent() {
        return new Reply(out -> {}).withStatus(204);
    }

    public static Reply seeOther(String location) {
        return noContent().withStatus(303).withHeader("Location", location);
    }

    public Reply withStatus(int changed) {
        status = changed;
        return this;
    }

    public Reply withHeader(String name, String value) {
        headers.put(name, value);
        return this;
    }

    /** Has a browser save the body, under a name made safe. */
    public Reply savedAs(String name, String extension) {
        String safe = name.substring(0, Math.min(name.length(), 60)).replaceAll("[^\\w.-]", "_");
        return withHeader("Content-Disposition", "attachment; filename=\"" + safe + "." + extension + "\"");
    }

    void send(HttpServletResponse response) throws IOException {
        response.setStatus(status);
        headers.forEach(response::setHeader);
        body.writeTo(response.getOutputStream());
    }
}
