package waypost.hss.cx.client;

import java.util.Set;
import waypost.diameter.Result;
import waypost.diameter.peer.DiameterClient;
import waypost.hss.HssSettings;
import waypost.hss.cx.Cx;
import waypost.identity.PublicId;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.sip.SipText;

/** Puts what an HSS has refused into a SIP status and a sentence (TS 24.229 5.3.1.3 and 5.4.1.2.3). */
final class HssRefusals {
    private HssRefusals() {}

    /** For an unknown user, Open5GS answers a LIR with 2004 and a SAR with 5002, and PyHSS a SAR with 5005. */
    static boolean mayMeanUnknown(Result result) {
        return Set.of(
                        Cx.USER_UNKNOWN,
                        Cx.SERVER_NAME_NOT_STORED,
                        Cx.IDENTITIES_DONT_MATCH,
                        Cx.IDENTITY_ALREADY_REGISTERED)
                .contains(result);
    }

    static Refusal of(DiameterClient.Answer answer, String userName, PublicId id) {
        Result result = answer.result();
        String name = SipText.excerpt(userName);
        if (result.equals(Cx.USER_UNKNOWN)) {
            return refusal(
                    403,
                    "unknown-user",
                    answer,
                    "knows no subscriber " + name + " with the identity " + id,
                    "Add the subscriber there.");
        }
        if (result.equals(Cx.IDENTITIES_DONT_MATCH)) {
            return refusal(
                    403,
                    "identities-do-not-match",
                    answer,
                    "says that " + id + " does not belong to " + name,
                    "Check the phone's user name.");
        }
        if (result.equals(Cx.ROAMING_NOT_ALLOWED)) {
            return refusal(
                    403,
                    "roaming-not-allowed",
                    answer,
                    "does not let " + name + " register from this network",
                    "Allow it there.");
        }
        if (result.equals(Result.AUTHORIZATION_REJECTED)) {
            return refusal(
                    403, "subscriber-barred", answer, "does not let " + name + " register", "Lift the bar there.");
        }
        if (result.equals(Cx.AUTH_SCHEME_NOT_SUPPORTED)) {
            return refusal(
                    403, "no-credentials", answer, "has neither SIM keys nor a password for " + name, "Add one there.");
        }
        return refusal(500, "refused-by-hss", answer, "refused a request about " + id, "Its log may say why.");
    }

    static Refusal unusable(DiameterClient.Answer answer, String why) {
        return refusal(
                500,
                "bad-answer-from-hss",
                "The HSS " + answer.from().name() + " sent an answer that cannot be used. " + why);
    }

    static Refusal refusal(int status, String code, DiameterClient.Answer answer, String predicate, String advice) {
        return refusal(
                status,
                code,
                "The HSS " + answer.from().name() + " " + predicate + ": it answered " + answer.outcome() + ". "
                        + advice);
    }

    static Refusal refusal(int status, String code, String sentence) {
        return new Refusal(status, Cause.of(code, sentence).fixAt(Cause.Place.SETTING, HssSettings.DIAMETER.key()));
    }
}
