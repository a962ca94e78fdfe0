package waypost.mmtel.codes;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The session description of a call that carries no media. */
final class InactiveSdp {
    private static final String HEAD = "v=0\r\no=- 1 1 IN IP4 0.0.0.0\r\ns=-\r\nc=IN IP4 0.0.0.0\r\nt=0 0\r\n";
    private static final String OFFER = "m=audio 9 RTP/AVP 0\r\na=inactive\r\n";
    private static final Pattern MEDIA = Pattern.compile("m=(\\S+) (\\d+)\\S* (\\S+) (\\S+).*");

    private InactiveSdp() {}

    /**
     * Accepts the first format of plain audio, because phones report a call with no stream as failed, and rejects the rest
     * (RFC 3264 6). With no offer, it is one.
     *
     * @param body an INVITE's, which may have other parts around its SDP
     */
    static String answering(String body) {
        StringBuilder media = new StringBuilder();
        String accepted = null;
        for (String line : body.lines().toList()) {
            Matcher stream = MEDIA.matcher(line);
            if (stream.matches()) {
                boolean accepts = "audio".equals(stream.group(1))
                        && !"0".equals(stream.group(2))
                        && stream.group(3).startsWith("RTP/AVP");
                accepted = accepts ? stream.group(4) : null;
                media.append("m=%s %d %s %s\r\n"
                        .formatted(stream.group(1), accepts ? 9 : 0, stream.group(3), stream.group(4)));
                media.append(accepts ? "a=inactive\r\n" : "");
            } else if (accepted != null
                    && (line.startsWith("a=rtpmap:" + accepted + " ") || line.startsWith("a=fmtp:" + accepted + " "))) {
                media.append(line).append("\r\n");
            }
        }
        return HEAD + (media.isEmpty() ? OFFER : media);
    }
}
