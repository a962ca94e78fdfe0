package waypost.scscf.binding;

import java.util.List;
import java.util.Objects;
import waypost.net.Transport;
import waypost.sip.NameAddress;
import waypost.sip.Uri;

/**
 * One registered contact. Times are milliseconds since 1970.
 *
 * @param contact with its feature tags, and without {@code expires}
 * @param path the Path values, in the order that Route needs
 * @param network the network whose P-CSCF it registered through
 */
public record Binding(
        NameAddress contact,
        List<String> path,
        String network,
        String userAgent,
        String callId,
        long cseq,
        long since,
        long refreshedAt,
        long expiresAt) {
    public Binding {
        path = List.copyOf(path);
    }

    /** The {@code +sip.instance} without its angle brackets, or empty. */
    public String instance() {
        String given = Objects.requireNonNullElse(contact.param("+sip.instance"), "");
        return given.startsWith("<") && given.endsWith(">") ? given.substring(1, given.length() - 1) : given;
    }

    /** The {@code reg-id}, which means nothing without an instance (RFC 5626 6), or empty. */
    public String flowId() {
        String given = contact.param("reg-id");
        return given == null || instance().isEmpty() ? "" : given;
    }

    public boolean isOfSameDevice(Binding other) {
        return !instance().isEmpty() && instance().equalsIgnoreCase(other.instance());
    }

    /** Whether registering the other replaces this one: by instance and flow if both have one, else by URI. */
    public boolean isReplacedBy(Binding other) {
        return (instance().isEmpty() || other.instance().isEmpty())
                ? hasUriOf(other)
                : (isOfSameDevice(other) && flowId().equals(other.flowId()));
    }

    /** Whether the other is this contact again, at most refreshed. */
    public boolean isSameContact(Binding other) {
        return isReplacedBy(other) && hasUriOf(other);
    }

    /** What a temporary GRUU holds of this binding. A new Call-ID voids the old ones (RFC 5627 5.1). */
    public String mark() {
        return Integer.toHexString(instance().hashCode()) + Integer.toHexString(callId.hashCode());
    }

    public List<NameAddress> pathEntries() {
        return path.stream().map(NameAddress::parse).toList();
    }

    public long secondsLeft(long now) {
        return Math.max(0, (expiresAt - now + 999) / 1000);
    }

    public Binding registeredSince(long time) {
        return new Binding(contact, path, network, userAgent, callId, cseq, time, refreshedAt, expiresAt);
    }

    private boolean hasUriOf(Binding other) {
        Uri ours = contact.uri();
        Uri theirs = other.contact.uri();
        return ours.user().equals(theirs.user())
                && ours.host().equalsIgnoreCase(theirs.host())
                && ours.port() == theirs.port()
                && Transport.of(ours) == Transport.of(theirs);
    }
}
