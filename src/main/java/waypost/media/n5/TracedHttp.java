package waypost.media.n5;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import waypost.net.Http2;
import waypost.trace.PeerMessage;

/**
 * An N5 request or response as the trace keeps it.
 *
 * @param operation the request's name in TS 29.514 4.2, such as {@code Create}
 * @param exchange counts this node's exchanges
 */
record TracedHttp(Http2.Message message, String operation, int exchange, String sender, String user)
        implements PeerMessage {
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final byte[] PREFACE = "PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n".getBytes(UTF_8);
    private static final int DATA = 0;
    private static final int HEADERS = 1;
    private static final int SETTINGS = 4;
    private static final int END_STREAM = 1;
    private static final int END_HEADERS = 4;
    private static final int SHORT_LENGTH = 127;
    private static final int OWN_BYTES = 200;

    @Override
    public Outline outline() {
        String label = "N5 " + operation + (status() == 0 ? "" : " " + status());
        return new Outline("HTTP/2", label, "N5 " + operation, exchange + " " + operation, sender, user);
    }

    @Override
    public int status() {
        return message.headers().containsKey(":method") ? 0 : statusOf(message);
    }

    /** 502 for a response with no status that can be read. */
    static int statusOf(Http2.Message response) {
        String status = response.header(":status");
        return status.matches("[1-5]\\d\\d") ? Integer.parseInt(status) : 502;
    }

    /** The body as JSON; a missing node if it is none. */
    static JsonNode jsonOf(Http2.Message message) {
        try {
            return JSON.readTree(message.body());
        } catch (JsonProcessingException e) {
            return JSON.missingNode();
        }
    }

    @Override
    public String text() {
        StringBuilder text = new StringBuilder();
        message.headers()
                .forEach((name, value) ->
                        text.append(name).append(": ").append(value).append('\n'));
        JsonNode json = jsonOf(message);
        return text.append('\n')
                .append(json.isMissingNode() ? message.body() : json.toPrettyString())
                .toString();
    }

    /** The frames of a connection of its own, so that Wireshark needs no earlier packet to read it. */
    @Override
    public byte[] wire() {
        ByteArrayOutputStream fields = new ByteArrayOutputStream();
        message.headers().forEach((name, value) -> {
            // RFC 7541 6.2.2: a literal field that is not indexed.
            fields.write(0);
            writeString(fields, name);
            writeString(fields, value);
        });
        int stream = (2 * exchange + 1) & Integer.MAX_VALUE;
        byte[] body = message.body().getBytes(UTF_8);
        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        frames.writeBytes(status() == 0 ? PREFACE : new byte[0]);
        frames.writeBytes(frame(SETTINGS, 0, 0, new byte[0]));
        frames.writeBytes(
                frame(HEADERS, END_HEADERS | (body.length == 0 ? END_STREAM : 0), stream, fields.toByteArray()));
        frames.writeBytes(body.length == 0 ? body : frame(DATA, END_STREAM, stream, body));
        return frames.toByteArray();
    }

    @Override
    public int size() {
        return OWN_BYTES
                + 2 * message.body().length()
                + message.headers().entrySet().stream()
                        .mapToInt(field -> OWN_BYTES
                                + field.getKey().length()
                                + field.getValue().length())
                        .sum();
    }

    private static byte[] frame(int type, int flags, int stream, byte[] payload) {
        return ByteBuffer.allocate(9 + payload.length)
                .putInt(payload.length << 8 | type)
                .put((byte) flags)
                .putInt(stream)
                .put(payload)
                .array();
    }

    /** RFC 7541 5.1 and 5.2. */
    private static void writeString(ByteArrayOutputStream out, String text) {
        byte[] bytes = text.getBytes(UTF_8);
        out.write(Math.min(bytes.length, SHORT_LENGTH));
        if (bytes.length >= SHORT_LENGTH) {
            int rest = bytes.length - SHORT_LENGTH;
            for (; rest > SHORT_LENGTH; rest >>= 7) {
                out.write((rest & SHORT_LENGTH) | 0x80);
            }
            out.write(rest);
        }
        out.writeBytes(bytes);
    }
}
