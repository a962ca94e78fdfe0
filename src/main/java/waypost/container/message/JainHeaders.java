package waypost.container.message;

import gov.nist.core.Host;
import gov.nist.core.HostPort;
import gov.nist.core.NameValue;
import gov.nist.javax.sip.address.AddressImpl;
import gov.nist.javax.sip.address.GenericURI;
import gov.nist.javax.sip.address.SipUri;
import gov.nist.javax.sip.header.AddressParametersHeader;
import gov.nist.javax.sip.header.CSeq;
import gov.nist.javax.sip.header.CallID;
import gov.nist.javax.sip.header.Contact;
import gov.nist.javax.sip.header.ExtensionHeaderImpl;
import gov.nist.javax.sip.header.From;
import gov.nist.javax.sip.header.MaxForwards;
import gov.nist.javax.sip.header.RecordRoute;
import gov.nist.javax.sip.header.Route;
import gov.nist.javax.sip.header.SIPHeader;
import gov.nist.javax.sip.header.SIPHeaderList;
import gov.nist.javax.sip.header.To;
import gov.nist.javax.sip.header.Via;
import gov.nist.javax.sip.parser.StringMsgParser;
import gov.nist.javax.sip.parser.URLParser;
import java.text.ParseException;
import javax.sip.InvalidArgumentException;
import org.jspecify.annotations.Nullable;
import waypost.sip.Header;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.SipMessage;
import waypost.sip.Uri;

/**
 * Makes JAIN-SIP's objects from header values. Those that every transaction needs are built from what Waypost's parser
 * found, because JAIN-SIP's is slower and refuses much that phones send.
 */
public final class JainHeaders {
    private JainHeaders() {}

    /** Null if the value is not what JAIN-SIP's type for that header holds. */
    static @Nullable SIPHeader of(String lowerCaseName, Header value, SipMessage<?> message) {
        try {
            return switch (lowerCaseName) {
                case "via" -> via(waypost.sip.Via.parse(value.value()));
                case "from" -> filled(new From(), value.address());
                case "to" -> filled(new To(), value.address());
                case "route" -> filled(new Route(), value.address());
                case "record-route" -> filled(new RecordRoute(), value.address());
                case "contact" -> "*".equals(value.value()) ? parsed(value) : filled(new Contact(), value.address());
                case "call-id" -> new CallID(value.value());
                case "cseq" -> new CSeq(message.cseq().number(), message.cseq().method());
                case "max-forwards" -> new MaxForwards(Integer.parseInt(value.value()));
                default -> parsed(value);
            };
        } catch (ParseException | InvalidArgumentException | RuntimeException e) {
            return null;
        }
    }

    static SIPHeader asText(Header value) {
        ExtensionHeaderImpl header = new ExtensionHeaderImpl(value.name());
        header.setValue(value.value());
        return header;
    }

    private static SIPHeader parsed(Header value) throws ParseException {
        SIPHeader header = StringMsgParser.parseSIPHeader(value.toString());
        return header instanceof SIPHeaderList<?> list ? (SIPHeader) list.getFirst() : header;
    }

    private static Via via(waypost.sip.Via given) throws ParseException {
        Via via = new Via();
        via.setTransport(given.transport());
        via.setSentBy(hostPort(given.sentBy()));
        // A transaction throws on an empty branch, and takes a missing one as from before RFC 3261.
        Params params = given.branch().isEmpty() ? given.params().without("branch") : given.params();
        params.list().forEach(param -> via.setParameter(nameValue(param)));
        return via;
    }

    private static SIPHeader filled(AddressParametersHeader header, NameAddress given) throws ParseException {
        AddressImpl address = new AddressImpl();
        address.setURI(uri(given.uri()));
        if (!given.displayName().isEmpty()) {
            address.setDisplayName(given.displayName());
        }
        header.setAddress(address);
        given.params().list().forEach(param -> header.setParameter(nameValue(param)));
        return header;
    }

    public static GenericURI uri(Uri given) {
        return given.isSip() ? sipUri(given) : otherUri(given.toString());
    }

    public static SipUri sipUri(Uri given) {
        SipUri uri = new SipUri();
        uri.setScheme(given.scheme());
        uri.setHostPort(hostPort(given.hostPort()));
        if (!given.user().isEmpty()) {
            uri.setUser(given.user());
        }
        given.params().list().forEach(param -> uri.setUriParameter(nameValue(param)));
        Params.parse(given.headers(), '&').list().forEach(header -> uri.setQHeader(nameValue(header)));
        return uri;
    }

    private static GenericURI otherUri(String text) {
        try {
            GenericURI parsed = new URLParser(text).parse();
            return text.equalsIgnoreCase(parsed.toString()) ? parsed : opaque(text);
        } catch (ParseException | RuntimeException e) {
            return opaque(text);
        }
    }

    private static GenericURI opaque(String text) {
        try {
            return new GenericURI(text);
        } catch (ParseException e) {
            throw new IllegalArgumentException("A URI has no scheme", e);
        }
    }

    private static HostPort hostPort(waypost.sip.HostPort given) {
        HostPort place = new HostPort();
        place.setHost(new Host(given.host()));
        if (given.port() != waypost.sip.HostPort.NO_PORT) {
            place.setPort(given.port());
        }
        return place;
    }

    private static NameValue nameValue(Params.Param param) {
        String value = param.value();
        return new NameValue(param.name(), value == null ? "" : value, value == null);
    }
}
