package waypost.scscf.binding;

import java.util.List;
import java.util.Objects;
import waypost.sip.HostPort;
import waypost.sip.NameAddress;

/**
 * One registered contact. Times are milliseconds since 1970.
 *
 * @param contact with its feature tags, and without {@code expires}
 * @param path the Path values, in the order that Route needs
 * @param network the network whose P-CSCF it registered through
 * @param id names the device's registration in its Service-Route. It is unguessable, and outlasts refreshes and changes
 *     of address. Empty for a contact that was stored without one, until its next refresh
 * @param proof how the device was authenticated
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
        long expiresAt,
        String id,
        Proof proof) {
    /**
     * What a device proved.
     *
     * @param secretsMark as {@link waypost.hss.Hss#secretsMark} gave it then
     */
    public record Proof(boolean bySim, String secretsMark) {
        public static final Proof UNKNOWN = new Proof(false, "");
    }

    public Binding {
        path = List.copyOf(path);
    }

    /** A contact with no id, and no record of its authentication. */
    public Binding(
            NameAddress contact,
            List<String> path,
            String network,
            String userAgent,
            String callId,
            long cseq,
            long since,
            long refreshedAt,
            long expiresAt) {
        this(contact, path, network, userAgent, callId, cseq, since, refreshedAt, expiresAt, "", Proof.UNKNOWN);
    }

    /** Whether it is for emergency calls only (TS 24.229 7.2A.13). Some handsets say so after the bracket. */
    public boolean isEmergency() {
        return contact.uri().params().has("sos") || contact.params().has("sos");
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
        boolean isSameSlot = (instance().isEmpty() || other.instance().isEmpty())
                ? hasUriOf(other)
                : (isOfSameDevice(other) && flowId().equals(other.flowId()));
        return isSameSlot && isEmergency() == other.isEmergency();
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
        return new Binding(contact, path, network, userAgent, callId, cseq, time, refreshedAt, expiresAt, id, proof);
    }

    public Binding grantedAs(String newId, Proof given) {
        return new Binding(
                contact, path, network, userAgent, callId, cseq, since, refreshedAt, expiresAt, newId, given);
    }

    /** Whether a URI, such as a dialog's remote target, has this contact's host and port. */
    public boolean isAt(HostPort address) {
        return contact.uri().host().equalsIgnoreCase(address.host())
                && contact.uri().port() == address.port();
    }

    private boolean hasUriOf(Binding other) {
        return ContactUris.areEqual(contact.uri(), other.contact.uri());
    }
}
