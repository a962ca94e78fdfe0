package waypost.thig;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.stream.Collectors;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.SipSyntaxException;
import waypost.sip.SipText;
import waypost.sip.Uri;

/** Maps the headers that name another dialog: Replaces (RFC 3891), Join (RFC 3911) and Target-Dialog (RFC 4538). */
final class DialogMentions {
    private record Form(String header, String targetTag, String otherTag) {}

    private static final List<Form> FORMS = List.of(
            new Form("Replaces", "to-tag", "from-tag"),
            new Form("Join", "to-tag", "from-tag"),
            new Form("Target-Dialog", "local-tag", "remote-tag"));

    private final LegIds ids;
    private final ContactTokens contacts;

    DialogMentions(LegIds ids, ContactTokens contacts) {
        this.ids = ids;
        this.contacts = contacts;
    }

    SipRequest map(SipRequest request, Direction direction) {
        // In-Reply-To lists Call-IDs alone, with no tag to say which leg they are on.
        SipRequest mapped = request.without("In-Reply-To");
        for (Form form : FORMS) {
            String value = request.header(form.header());
            if (value != null) {
                mapped = mapped.with(form.header(), map(value, form, direction));
            }
        }
        NameAddress referTo = request.address(HeaderNames.REFER_TO);
        return referTo == null
                ? mapped
                : mapped.withAddresses(HeaderNames.REFER_TO, List.of(referTo.withUri(map(referTo.uri(), direction))));
    }

    private Uri map(Uri referred, Direction direction) {
        String headers = SipText.split(referred.headers(), '&').stream()
                .map(header -> mapEmbedded(header, direction))
                .collect(Collectors.joining("&"));
        Uri target = contacts.restoreIfHidden(referred, direction);
        return new Uri(target.scheme(), target.user(), target.host(), target.port(), target.params(), headers);
    }

    private String mapEmbedded(String header, Direction direction) {
        int equals = header.indexOf('=');
        for (Form form : FORMS) {
            if (equals > 0 && form.header().equalsIgnoreCase(header.substring(0, equals))) {
                String mapped = map(unescaped(header.substring(equals + 1)), form, direction);
                return header.substring(0, equals + 1)
                        + URLEncoder.encode(mapped, UTF_8).replace("+", "%20");
            }
        }
        return header;
    }

    private static String unescaped(String value) {
        try {
            return URLDecoder.decode(value.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException e) {
            throw new SipSyntaxException("A bad escape in Refer-To: " + SipText.excerpt(value));
        }
    }

    private String map(String value, Form form, Direction direction) {
        int semicolon = value.indexOf(';');
        Params params = semicolon < 0 ? Params.NONE : Params.parse(value.substring(semicolon));
        String targetTag = params.get(form.targetTag());
        String otherTag = params.get(form.otherTag());
        if (targetTag == null || otherTag == null) {
            throw new SipSyntaxException(form.header() + " needs " + form.targetTag() + " and " + form.otherTag());
        }
        DialogId id = ids.mention(new DialogId(value.substring(0, semicolon).strip(), targetTag, otherTag), direction);
        return id.callId() + params.with(form.targetTag(), id.targetTag()).with(form.otherTag(), id.otherTag());
    }
}
