package waypost.scscf.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.events.Content;
import waypost.ifc.ApplicationServer;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.xml.XmlElement;
import waypost.xml.XmlWriter;

/** The body of a third-party REGISTER (TS 24.229 5.4.1.7A). */
final class RegisterBody {
    private static final String SIP_MESSAGE = "message/sip";

    private RegisterBody() {}

    /** @param response null, with no phone's REGISTER behind it, when the network ended the registration */
    static SipRequest attach(
            SipRequest notice, ApplicationServer server, SipRequest request, @Nullable SipResponse response) {
        List<Content> parts = new ArrayList<>();
        if (!server.serviceInfo().isEmpty()) {
            XmlElement info =
                    XmlElement.of("", "ims-3gpp").with("version", "1").add("service-info", server.serviceInfo());
            parts.add(new Content("application/3gpp-ims+xml", XmlWriter.document(info)));
        }
        if (response != null && server.includesRequest()) {
            // A digest answer is enough to guess the password offline.
            parts.add(new Content(
                    SIP_MESSAGE, request.without(HeaderNames.AUTHORIZATION).encode()));
        }
        if (response != null && server.includesResponse()) {
            parts.add(new Content(SIP_MESSAGE, response.encode()));
        }
        if (parts.size() < 2) {
            return parts.isEmpty()
                    ? notice
                    : notice.withBody(parts.get(0).type(), parts.get(0).bytes());
        }
        String boundary = Tokens.callId();
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        for (Content part : parts) {
            body.writeBytes(("--" + boundary + "\r\nContent-Type: " + part.type() + "\r\n\r\n").getBytes(UTF_8));
            body.writeBytes(part.bytes());
            body.writeBytes("\r\n".getBytes(UTF_8));
        }
        body.writeBytes(("--" + boundary + "--\r\n").getBytes(UTF_8));
        return notice.withBody("multipart/mixed;boundary=" + boundary, body.toByteArray());
    }
}
