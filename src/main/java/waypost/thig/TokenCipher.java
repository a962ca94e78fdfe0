package waypost.thig;

import waypost.keys.KeyRing;
import waypost.keys.KeySettings;
import waypost.keys.SivCipher;
import waypost.net.Cause;
import waypost.net.Refusal;

/** The cipher of the THIG's tokens. */
final class TokenCipher extends SivCipher {

    TokenCipher(KeyRing ring) {
        super(ring, "thig");
    }

    /** The text of a token that must be good. */
    String require(String token, String scope, String where) {
        Opened opened = open(token, scope);
        if (opened == null) {
            throw forged(where);
        }
        return opened.text();
    }

    static Refusal forged(String where) {
        return new Refusal(
                403,
                Cause.of(
                                "bad-token",
                                "The token in " + where
                                        + " is damaged, forged, made for another use, or made with a secret"
                                        + " that this node does not have.")
                        .fixAt(Cause.Place.SETTING, KeySettings.SECRETS.key()));
    }
}
