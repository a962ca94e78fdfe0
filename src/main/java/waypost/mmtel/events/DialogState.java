package waypost.mmtel.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import waypost.config.Values;
import waypost.dialog.OwnCall;
import waypost.dialog.Party;
import waypost.xml.XmlElement;

/**
 * One {@code <dialog>} of RFC 4235 4.1.
 *
 * @param id says nothing of the call, so that any watcher may see it
 * @param callId empty, like the tags, where it is not known or not shown
 */
record DialogState(String id, String direction, String state, String callId, String localTag, String remoteTag) {
    /** Keeps a user's whole report within one notice between nodes. */
    private static final int LONGEST_ENCODING = 250;

    static DialogState of(OwnCall call) {
        boolean isCaller = call.side() == Party.CALLER;
        UUID digest = UUID.nameUUIDFromBytes((call.callId() + " " + call.callerTag() + " " + isCaller).getBytes(UTF_8));
        DialogState state = new DialogState(
                HexFormat.of().toHexDigits(digest.getLeastSignificantBits()),
                isCaller ? "initiator" : "recipient",
                Values.spelling(call.state()),
                call.callId(),
                isCaller ? call.callerTag() : call.calleeTag(),
                isCaller ? call.calleeTag() : call.callerTag());
        return state.encoded().length() > LONGEST_ENCODING ? state.withoutIdentifiers() : state;
    }

    static DialogState decode(String encoded) {
        List<String> parts = Stream.of(encoded.split(",", -1))
                .map(part -> URLDecoder.decode(part, UTF_8))
                .toList();
        return new DialogState(parts.get(0), parts.get(1), parts.get(2), parts.get(3), parts.get(4), parts.get(5));
    }

    /** One word. */
    String encoded() {
        return Stream.of(id, direction, state, callId, localTag, remoteTag)
                .map(part -> URLEncoder.encode(part, UTF_8))
                .collect(Collectors.joining(","));
    }

    /** Whoever has the Call-ID and the tags could replace or join the call (RFC 4235 3.6). */
    DialogState withoutIdentifiers() {
        return new DialogState(id, direction, state, "", "", "");
    }

    DialogState terminated() {
        return new DialogState(id, direction, "terminated", callId, localTag, remoteTag);
    }

    XmlElement toXml(XmlElement parent) {
        return parent.newChild("dialog")
                .with("id", id)
                .with("call-id", callId.isEmpty() ? null : callId)
                .with("local-tag", localTag.isEmpty() ? null : localTag)
                .with("remote-tag", remoteTag.isEmpty() ? null : remoteTag)
                .with("direction", direction)
                .add("state", state);
    }
}
