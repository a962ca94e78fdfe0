package waypost.proxy;

import org.jspecify.annotations.Nullable;
import waypost.net.Flow;

/**
 * Who sent a request, judged by its source and the settings alone.
 *
 * @param network the sender's domain: ours unless it is another network
 * @param flow what it arrived over, or null when a role on this node handed it over
 * @param application the name of the hosted application that sent it, if one did
 */
public record Origin(
        Kind kind,
        String network,
        @Nullable Flow flow,
        @Nullable String application) {
    public Origin(Kind kind, String network, @Nullable Flow flow) {
        this(kind, network, flow, null);
    }

    /** How far a source is trusted. */
    public enum Kind {
        /** Any source that the settings do not list: a phone, at best. */
        ACCESS,
        /** A role of our own network, on this node or another. */
        NETWORK,
        APPLICATION_SERVER,
        /** Another network, inside the trust domain (RFC 3325). */
        PARTNER,
        /** Another network, outside the trust domain. Its asserted identities are already removed. */
        UNTRUSTED
    }

    public boolean isForeign() {
        return kind == Kind.PARTNER || kind == Kind.UNTRUSTED;
    }

    /** Whether its P-Asserted-Identity can be believed. */
    public boolean isTrusted() {
        return kind != Kind.ACCESS && kind != Kind.UNTRUSTED;
    }
}
