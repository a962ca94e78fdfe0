package waypost.hss.store;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import waypost.hss.PublicIdentity;
import waypost.hss.Subscription;
import waypost.identity.PublicId;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.sip.SipText;

/** Who may register (TS 29.228 6.1.1.1). A barred identity may, as long as one of its set is not barred. */
final class Admission {
    private Admission() {}

    static Directory.Match check(
            Optional<Directory.Match> found, PublicId id, @Nullable String userName, String domain) {
        Directory.Match match = found.orElseThrow(() -> unknown(id.text()));
        Subscription subscription = match.account().subscription();
        String privateId = subscription.privateId();
        if (userName != null && !isNameOf(privateId, userName, domain)) {
            throw refusal(
                    "identities-do-not-match",
                    "The phone signs in as " + SipText.excerpt(userName) + ", but " + id + " belongs to " + privateId
                            + ".",
                    privateId);
        }
        if (subscription.barred() || subscription.identities().stream().allMatch(PublicIdentity::barred)) {
            throw barred(privateId);
        }
        if (subscription.isService()) {
            throw refusal("service-identity", id + " is a service identity, which does not register.", privateId);
        }
        if (match.account().secrets().isEmpty()) {
            throw refusal("no-credentials", privateId + " has no password and no SIM keys yet.", privateId);
        }
        return match;
    }

    static Refusal unknown(String identity) {
        return refusal("unknown-user", "No subscriber has the identity " + SipText.excerpt(identity) + ".", identity);
    }

    static Refusal barred(String privateId) {
        return refusal("subscriber-barred", privateId + " is barred.", privateId);
    }

    private static boolean isNameOf(String privateId, String userName, String domain) {
        return userName.isEmpty()
                || userName.equals(privateId)
                || userName.equals(PasswordHashes.otherName(privateId, domain));
    }

    private static Refusal refusal(String code, String sentence, String subject) {
        return new Refusal(403, Cause.of(code, sentence).fixAt(Cause.Place.SUBSCRIBER, subject));
    }
}
