package waypost.dialog;

import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.sip.Footprint;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** What it takes to send one party a request in its dialog, or to write one in its name (TS 24.229 5.2.8.1.2). */
final class End {
    /** Above any number that a party can have used, for one whose requests went by before a restart. */
    static final long UNKNOWN_CSEQ = Integer.MAX_VALUE - 1L;

    private final String address;
    private List<String> route = List.of();
    private @Nullable Uri target;
    private long cseq;
    private boolean routed;

    /** {@code address} is the party's From or To value, with its tag. */
    End(String address, long cseq) {
        this.address = address;
        this.cseq = cseq;
    }

    long footprint() {
        long bytes = (long) Footprint.of(address) + Footprint.of(target);
        for (String entry : route) {
            bytes += Footprint.of(entry);
        }
        return bytes;
    }

    NameAddress address() {
        return NameAddress.parse(address);
    }

    @Nullable
    Uri target() {
        return target;
    }

    List<String> route() {
        return route;
    }

    boolean isRouted() {
        return routed;
    }

    /** Sets the Route values that lead from this proxy to the party. */
    void routeBy(List<String> values) {
        route = List.copyOf(values);
        routed = true;
    }

    void moveTo(@Nullable Uri contact) {
        if (contact != null) {
            target = contact;
        }
    }

    void sent(long number) {
        cseq = cseq == UNKNOWN_CSEQ ? number : Math.max(cseq, number);
    }

    /** A BYE to this party in the other's name, or null if the way to it is not known. */
    @Nullable
    SipRequest byeFrom(End other, String callId) {
        if (target == null || !routed) {
            return null;
        }
        return SipRequest.of(Methods.BYE, target, other.address(), address(), callId, other.cseq + 1)
                .withValues(HeaderNames.ROUTE, route);
    }
}
