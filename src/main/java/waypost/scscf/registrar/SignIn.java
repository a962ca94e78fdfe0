package waypost.scscf.registrar;

import org.jspecify.annotations.Nullable;
import waypost.auth.Credentials;
import waypost.hss.Hss;
import waypost.hss.UserProfile;
import waypost.identity.PublicId;
import waypost.proxy.Hop;
import waypost.sip.SipRequest;

/**
 * One REGISTER's claim to an identity.
 *
 * @param hss as asked for this REGISTER
 * @param credentials those for our realm, or null
 */
record SignIn(Hop hop, Hss hss, UserProfile user, @Nullable Credentials credentials) {
    SipRequest request() {
        return hop.request();
    }

    PublicId id() {
        return user.identity().id();
    }

    String privateId() {
        return user.subscription().privateId();
    }

    @Nullable
    String userName() {
        return credentials == null ? null : credentials.claimedName();
    }

    /** Whether the P-CSCF got it over the subscriber's security association. */
    boolean isProtected() {
        return credentials != null && "yes".equalsIgnoreCase(credentials.param("integrity-protected"));
    }

    /** The P-CSCF's word that the handset offered its present associations again, and so has no use for new keys. */
    boolean keepsAssociations() {
        return credentials != null && "no".equalsIgnoreCase(credentials.param("sa-renewal"));
    }
}
