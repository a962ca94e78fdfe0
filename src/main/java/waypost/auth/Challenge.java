package waypost.auth;

import waypost.sip.SipText;

/**
 * The value of a WWW-Authenticate header.
 *
 * @param stale whether the last answer was right but its nonce was not, so that the client need not ask its user
 */
public record Challenge(String realm, String nonce, DigestAlgorithm algorithm, boolean stale) {
    @Override
    public String toString() {
        return "Digest realm=" + SipText.quote(realm) + ", nonce=" + SipText.quote(nonce) + ", algorithm="
                + algorithm.token() + ", qop=\"auth\"" + (stale ? ", stale=true" : "");
    }
}
