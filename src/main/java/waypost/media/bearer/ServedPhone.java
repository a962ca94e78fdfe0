package waypost.media.bearer;

import java.net.InetAddress;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** The phone at whose side a P-CSCF passes one request. */
public final class ServedPhone {
    private final InetAddress address;
    private final String user;
    private final boolean isEmergency;
    private final Consumer<String> release;
    private @Nullable SipResponse latest;
    private @Nullable SipRequest secondInvite;

    /**
     * For one request.
     *
     * @param address that its signalling comes from
     * @param release ends the phone's call, given a sentence with no full stop
     */
    public ServedPhone(InetAddress address, String user, boolean isEmergency, Consumer<String> release) {
        this.address = address;
        this.user = user;
        this.isEmergency = isEmergency;
        this.release = release;
    }

    /** The phone refused its INVITE, and is sent this one, with the relay's offer. */
    public void invitedAgain(SipRequest invite) {
        secondInvite = invite;
    }

    public @Nullable SipRequest secondInvite() {
        return secondInvite;
    }

    /** Takes a response as the phone sent it, before any relay has put its own address in the SDP. */
    public void responded(SipResponse response) {
        latest = response.hasBody() ? response : latest;
    }

    /** The phone's own form of a response that is leaving. */
    public SipResponse ownFormOf(SipResponse leaving) {
        return latest == null || !leaving.hasBody() ? leaving : latest;
    }

    InetAddress address() {
        return address;
    }

    String user() {
        return user;
    }

    boolean isEmergency() {
        return isEmergency;
    }

    Consumer<String> release() {
        return release;
    }
}
