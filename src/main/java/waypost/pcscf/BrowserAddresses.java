package waypost.pcscf;

import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.NameAddress;
import waypost.sip.SipMessage;
import waypost.sip.Uri;

/**
 * JsSIP and SIP.js drop a message whose From or To is not a {@code sip} URI. So a browser is shown one that stands for
 * the real URI, which is put back when the browser repeats it.
 */
final class BrowserAddresses {

    private static final String PARAMETER = "scheme";
    private static final List<String> NAMES = List.of(HeaderNames.FROM, HeaderNames.TO);

    private BrowserAddresses() {}

    /** {@code tel:+1212} becomes {@code sip:+1212@domain;user=phone;scheme=tel} (RFC 3261 19.1.6). */
    static <M extends SipMessage<M>> M shown(M message, String domain) {
        return edited(message, uri -> {
            if (uri.isSip()) {
                return "sip".equals(uri.scheme()) ? uri : withScheme(uri, "sip").withParam(PARAMETER, uri.scheme());
            }
            Uri sip = Uri.sip(
                    (uri.user() + uri.params())
                            .replace(":", "%3A")
                            .replace("@", "%40")
                            .replace("#", "%23"),
                    new HostPort(domain, HostPort.NO_PORT));
            return ("tel".equals(uri.scheme()) ? sip.withParam("user", "phone") : sip)
                    .withParam(PARAMETER, uri.scheme());
        });
    }

    static <M extends SipMessage<M>> M restored(M message) {
        return edited(message, uri -> {
            String scheme = uri.param(PARAMETER);
            if (scheme == null) {
                return uri;
            }
            return "sips".equals(scheme)
                    ? withScheme(uri, scheme).withoutParam(PARAMETER)
                    : Uri.parse(scheme + ':' + uri.user().replace("%3A", ":").replace("%40", "@"));
        });
    }

    private static <M extends SipMessage<M>> M edited(M message, UnaryOperator<Uri> edit) {
        M edited = message;
        for (String name : NAMES) {
            NameAddress given = Objects.requireNonNull(message.address(name));
            Uri uri = edit.apply(given.uri());
            edited = uri.equals(given.uri()) ? edited : edited.withAddresses(name, List.of(given.withUri(uri)));
        }
        return edited;
    }

    private static Uri withScheme(Uri uri, String scheme) {
        return new Uri(scheme, uri.user(), uri.host(), uri.port(), uri.params(), uri.headers());
    }
}
