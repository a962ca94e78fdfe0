package waypost.pcscf.ipsec;

import java.util.HexFormat;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import waypost.sip.HeaderNames;
import waypost.sip.Params;
import waypost.sip.SipResponse;

/** CK and IK of an AKA challenge, in hex, and the nonce that they belong to. */
record SessionKeys(String ck, String ik, String nonce) {
    private static final int HEX_DIGITS = 32;

    /** Null if the response holds no well-formed pair, as with a password's challenge. */
    static @Nullable SessionKeys in(SipResponse challenge) {
        for (Params params : AuthHeaders.paramsOf(challenge, HeaderNames.WWW_AUTHENTICATE)) {
            String ck = params.get("ck");
            String ik = params.get("ik");
            if (ck != null && ik != null && isKey(ck) && isKey(ik)) {
                return new SessionKeys(ck, ik, Objects.requireNonNullElse(params.get("nonce"), ""));
            }
        }
        return null;
    }

    private static boolean isKey(String text) {
        return text.length() == HEX_DIGITS && text.chars().allMatch(HexFormat::isHexDigit);
    }

    @Override
    public String toString() {
        return "SessionKeys[masked]";
    }
}
