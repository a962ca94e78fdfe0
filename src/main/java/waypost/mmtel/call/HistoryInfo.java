package waypost.mmtel.call;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import waypost.sip.NameAddress;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.SipSyntaxException;
import waypost.sip.Uri;

/** The targets that a call has had (RFC 7044), with the causes of RFC 4458. */
record HistoryInfo(List<NameAddress> entries) {
    private static final String HEADER = "History-Info";
    private static final String INDEX = "index";
    private static final String CAUSE = "cause";
    private static final Pattern INDEX_FORM = Pattern.compile("[0-9][0-9.]{0,200}");

    /** A history that cannot be read is dropped, which is no reason to fail a call. */
    static HistoryInfo of(SipRequest request) {
        try {
            return new HistoryInfo(request.addresses(HEADER));
        } catch (SipSyntaxException e) {
            return new HistoryInfo(List.of());
        }
    }

    long diversions() {
        return entries.stream().filter(entry -> entry.uri().params().has(CAUSE)).count();
    }

    /**
     * The history after one more diversion (TS 24.604 4.5.2.6.2.2).
     *
     * @param user the served user's URI, which gets an entry unless the last one is theirs
     * @param status the response that led to the diversion, or 0
     */
    HistoryInfo diverted(Uri user, Predicate<Uri> isUser, int status, Uri target) {
        List<NameAddress> extended = new ArrayList<>(entries);
        if (extended.isEmpty()
                || indexOf(last(extended)).isEmpty()
                || !isUser.test(last(extended).uri())) {
            String parent = extended.isEmpty() ? "" : indexOf(last(extended));
            extended.add(NameAddress.of(user).withParam(INDEX, parent.isEmpty() ? "1" : parent + ".1"));
        }
        NameAddress served = last(extended);
        if (status != 0) {
            extended.set(
                    extended.size() - 1, served.withUri(withHeader(served.uri(), "Reason=SIP%3Bcause%3D" + status)));
        }
        extended.add(
                NameAddress.of(target).withParam(INDEX, indexOf(served) + ".1").withParam("mp", indexOf(served)));
        return new HistoryInfo(extended);
    }

    /** Hides the two parties of the last diversion. No later hop can be relied on to do it (RFC 7044 10.1.2). */
    HistoryInfo revealing(boolean user, boolean target) {
        List<NameAddress> shown = new ArrayList<>(entries);
        if (!user) {
            shown.set(shown.size() - 2, anonymous(shown.get(shown.size() - 2)));
        }
        if (!target) {
            shown.set(shown.size() - 1, anonymous(last(shown)));
        }
        return new HistoryInfo(shown);
    }

    <M extends SipMessage<M>> M addTo(M message) {
        return message.with(HEADER, entries.stream().map(NameAddress::toString).collect(Collectors.joining(", ")));
    }

    static SipResponse removeFrom(SipResponse response) {
        return response.without(HEADER);
    }

    static Uri withCause(Uri target, int cause) {
        return target.withParam(CAUSE, Integer.toString(cause));
    }

    private static NameAddress anonymous(NameAddress entry) {
        String cause = entry.uri().param(CAUSE);
        Uri uri = cause == null ? IdentityRestriction.ANONYMOUS : IdentityRestriction.ANONYMOUS.withParam(CAUSE, cause);
        return new NameAddress(
                "",
                entry.uri().headers().isEmpty()
                        ? uri
                        : withHeader(uri, entry.uri().headers()),
                entry.params());
    }

    private static Uri withHeader(Uri uri, String header) {
        String headers = uri.headers().isEmpty() ? header : uri.headers() + "&" + header;
        return new Uri(uri.scheme(), uri.user(), uri.host(), uri.port(), uri.params(), headers);
    }

    private static String indexOf(NameAddress entry) {
        String index = entry.param(INDEX);
        return index != null && INDEX_FORM.matcher(index).matches() ? index : "";
    }

    private static NameAddress last(List<NameAddress> entries) {
        return entries.get(entries.size() - 1);
    }
}
