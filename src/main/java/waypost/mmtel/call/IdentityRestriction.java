package waypost.mmtel.call;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import waypost.keys.KeyRing;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipText;
import waypost.sip.Uri;

/**
 * Hides a caller from the callee for a whole dialog (TS 24.607 4.5.2.4). {@code Privacy: id} alone would not do: most phones
 * show From, and Contact and SDP often hold the number too.
 */
public final class IdentityRestriction {
    static final Uri ANONYMOUS = Uri.parse("sip:anonymous@anonymous.invalid");

    private static final List<String> TELLING_HEADERS = List.of("Call-Info", "Organization", "Reply-To", "Referred-By");
    private static final Pattern TELLING_SDP = Pattern.compile("^(o=|a=ssrc:\\d{1,10} cname:)\\S+", Pattern.MULTILINE);

    private final ContactAliases aliases;

    public IdentityRestriction(KeyRing keys) {
        aliases = new ContactAliases(keys);
    }

    /** Hides the sender of the INVITE or of a later request, who gets their own From back in each response. */
    SipRequest fromCaller(Hop hop, SipRequest request) {
        SipRequest given = hop.request();
        hop.onResponse(response -> response.withLines(HeaderNames.FROM, given.headers(HeaderNames.FROM)));
        return hidden(withAnonymousFrom(request), given.from().uri());
    }

    /** Readdresses a callee's request from the alias to the caller, and hides the caller in the responses. */
    SipRequest toCaller(Hop hop, SipRequest request) {
        ContactAliases.Caller caller = aliases.open(request.uri(), request.callId());
        Uri address = caller == null ? ANONYMOUS : caller.address();
        hop.onResponse(
                response -> hidden(response, address).withLines(HeaderNames.TO, request.headers(HeaderNames.TO)));
        return caller == null
                ? request
                : request.withUri(caller.contact())
                        .withAddresses(
                                HeaderNames.TO,
                                List.of(new NameAddress(
                                        "", address, request.to().params())));
    }

    static SipRequest withAnonymousFrom(SipRequest request) {
        NameAddress anonymous =
                new NameAddress("Anonymous", ANONYMOUS, request.from().params());
        return request.withAddresses(HeaderNames.FROM, List.of(anonymous));
    }

    private static List<String> privacyOf(SipMessage<?> message) {
        return message.values(HeaderNames.PRIVACY).stream()
                .flatMap(value -> SipText.split(value, ';').stream())
                .map(value -> value.toLowerCase(Locale.ROOT))
                .toList();
    }

    static <M extends SipMessage<M>> M withPrivacy(M message) {
        return message.with(
                HeaderNames.PRIVACY,
                Stream.concat(privacyOf(message).stream().filter(value -> !"none".equals(value)), Stream.of("id"))
                        .distinct()
                        .collect(Collectors.joining(";")));
    }

    private <M extends SipMessage<M>> M hidden(M message, Uri address) {
        M hidden = withPrivacy(message);
        for (String name : TELLING_HEADERS) {
            hidden = hidden.without(name);
        }
        NameAddress contact = message.address(HeaderNames.CONTACT);
        if (contact != null) {
            Uri alias = aliases.aliasOf(new ContactAliases.Caller(address, contact.uri()), message.callId());
            hidden = hidden.withAddresses(
                    HeaderNames.CONTACT,
                    List.of(new NameAddress("", alias, contact.params().without("+sip.instance"))));
        }
        return "application/sdp".equals(message.mediaType()) && !message.has(HeaderNames.CONTENT_ENCODING)
                ? hidden.withBody(TELLING_SDP
                        .matcher(message.bodyText(ISO_8859_1))
                        .replaceAll("$1-")
                        .getBytes(ISO_8859_1))
                : hidden;
    }
}
