package waypost.admin.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import javax.servlet.http.Cookie;
import javax.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/** An HTTP request. */
public final class Request {
    private static final int MOST_BYTES = 2 << 20;

    private final HttpServletRequest http;
    private Map<String, String> parts = Map.of();
    private @Nullable Fields form;

    Request(HttpServletRequest http) {
        this.http = http;
    }

    /** HEAD counts as GET: the container leaves the body out. */
    public String method() {
        return "HEAD".equals(http.getMethod()) ? "GET" : http.getMethod();
    }

    /** The path below the context, still encoded. The container's own would lose the parameters of a tel URI. */
    public String path() {
        return http.getRequestURI().substring(root().length());
    }

    public String root() {
        return http.getContextPath();
    }

    /** A named part of the route's pattern. */
    public String part(String name) {
        return Objects.requireNonNull(parts.get(name), name);
    }

    public String rawQuery() {
        return Objects.requireNonNullElse(http.getQueryString(), "");
    }

    public Fields query() {
        return new Fields(rawQuery());
    }

    public Fields form() {
        if (form == null) {
            form = new Fields(text());
        }
        return form;
    }

    public String header(String name) {
        return Objects.requireNonNullElse(http.getHeader(name), "");
    }

    public String cookie(String name) {
        return Arrays.stream(Objects.requireNonNullElse(http.getCookies(), new Cookie[0]))
                .filter(cookie -> cookie.getName().equals(name))
                .map(Cookie::getValue)
                .findFirst()
                .orElse("");
    }

    public String source() {
        return http.getRemoteAddr();
    }

    public int port() {
        return http.getLocalPort();
    }

    public boolean isSecure() {
        return http.isSecure();
    }

    public byte[] body(int mostBytes) {
        try {
            return stream(mostBytes).readAllBytes();
        } catch (IOException e) {
            throw LimitedBody.brokeOff();
        }
    }

    /** The body, for reading as it arrives. One that is too large, or breaks off, throws a {@link Problem}. */
    public InputStream stream(int mostBytes) {
        return new LimitedBody(http, mostBytes);
    }

    public String text() {
        try {
            String text =
                    UTF_8.newDecoder().decode(ByteBuffer.wrap(body(MOST_BYTES))).toString();
            return text.startsWith("\ufeff") ? text.substring(1) : text;
        } catch (CharacterCodingException e) {
            throw new Problem(400, "The body is not UTF-8.");
        }
    }

    /** The complaints name the place but never quote it, since it may be a secret. */
    public <T> T json(Class<T> type) {
        T value;
        try {
            value = Json.STRICT.readValue(text(), type);
        } catch (UnrecognizedPropertyException e) {
            Set<String> known = new TreeSet<>();
            e.getKnownPropertyIds().forEach(id -> known.add(id.toString()));
            throw new Problem(400, "There is no field \"" + e.getPropertyName() + "\"; the fields are " + known + ".")
                    .with("field", e.getPropertyName());
        } catch (JsonProcessingException e) {
            throw unreadable(e);
        }
        if (value == null) {
            throw new Problem(400, "The body must be a JSON object.");
        }
        return value;
    }

    void matched(Map<String, String> found) {
        parts = found;
    }

    private static Problem unreadable(JsonProcessingException e) {
        if (e instanceof JsonMappingException mapping && !mapping.getPath().isEmpty()) {
            String field = String.valueOf(mapping.getPath().get(0).getFieldName());
            return new Problem(400, "The value of \"" + field + "\" is malformed or has the wrong type.")
                    .with("field", field);
        }
        String place = e.getLocation() == null
                ? ""
                : ": see line " + e.getLocation().getLineNr() + ", column "
                        + e.getLocation().getColumnNr();
        return new Problem(400, "The body is not one JSON object with each field once" + place + ".");
    }
}
