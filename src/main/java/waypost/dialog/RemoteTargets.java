package waypost.dialog;

import org.jspecify.annotations.Nullable;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipMessage;
import waypost.sip.SipSyntaxException;
import waypost.sip.Uri;

/** Where a message says that its sender's dialog leads (RFC 3261 12.1). */
public final class RemoteTargets {
    private RemoteTargets() {}

    /** The URI of the Contact. One that cannot be read moves no target, and is the receiver's to refuse. */
    public static @Nullable Uri of(SipMessage<?> message) {
        try {
            NameAddress contact = message.address(HeaderNames.CONTACT);
            return contact == null ? null : contact.uri();
        } catch (SipSyntaxException e) {
            return null;
        }
    }
}
