package waypost.server.phone;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import waypost.sip.HeaderNames;
import waypost.sip.SipMessage;

/** Common changes to a request or response before it is sent. Any lambda will do as well. */
public final class Edits {
    private Edits() {}

    public static <M extends SipMessage<M>> UnaryOperator<M> none() {
        return UnaryOperator.identity();
    }

    public static <M extends SipMessage<M>> UnaryOperator<M> header(String name, String value) {
        return message -> message.with(name, value);
    }

    public static <M extends SipMessage<M>> UnaryOperator<M> body(String contentType, String text) {
        return message -> message.withBody(contentType, text.getBytes(UTF_8));
    }

    /** An SDP body, whose lines get CRLF endings. */
    public static <M extends SipMessage<M>> UnaryOperator<M> sdp(String text) {
        return body(Offers.MEDIA_TYPE, text.lines().collect(Collectors.joining("\r\n", "", "\r\n")));
    }

    public static <M extends SipMessage<M>> UnaryOperator<M> noBody() {
        return message -> message.without(HeaderNames.CONTENT_TYPE).withBody(new byte[0]);
    }
}
