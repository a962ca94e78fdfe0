package waypost.xcap;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import waypost.net.Refusal;
import waypost.xml.XmlElement;
import waypost.xml.XmlParser;

/** A Jazzer target: an XCAP URI is refused, or can be looked up in a document. */
public final class SelectorFuzz {
    private static final String NAMESPACE = "urn:ietf:params:xml:ns:resource-lists";
    private static final XmlElement DOCUMENT = XmlParser.STANDARD.parse("<resource-lists xmlns='" + NAMESPACE
            + "'><list name='a'><entry uri='sip:b@c'/><entry uri='d'/></list></resource-lists>");

    private SelectorFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        try {
            XcapUri.parse(new String(input, UTF_8)).elementIn(DOCUMENT, NAMESPACE);
        } catch (Refusal refused) {
            assertThat(refused.status()).isBetween(400, 499);
        }
    }
}
