package waypost.mmtel.call;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import waypost.identity.PublicId;
import waypost.mmtel.simservs.ForwardTo;
import waypost.mmtel.simservs.Rule;
import waypost.mmtel.users.ServedUser;
import waypost.mmtel.users.Users;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

/** The leg that takes a call on to a rule's target (TS 24.604 4.5.2.6). */
final class Diversion {
    private final Users users;
    private final SipRequest original;
    private final ServedUser user;
    private final Rule rule;
    private final ForwardTo forwardTo;
    private final DiversionReason reason;
    private final Uri target;
    private final HistoryInfo history;

    /** @param status the response that led to it, or 0 */
    Diversion(Users users, SipRequest original, ServedUser user, Rule rule, DiversionReason reason, int status) {
        this.users = users;
        this.original = original;
        this.user = user;
        this.rule = rule;
        this.forwardTo = Objects.requireNonNull(rule.forwardTo());
        this.reason = reason;
        this.target = HistoryInfo.withCause(asSip(forwardTo.target()), reason.cause());
        this.history = HistoryInfo.of(original)
                .diverted(asSip(user.id().uri()), uri -> user.isAmong(users.spellingsOf(uri)), status, target);
    }

    SipRequest invite() {
        return history.revealing(forwardTo.revealsUserToTarget(), true).addTo(original.withUri(target));
    }

    /** TS 24.604 4.5.2.6.1 only counts diversions. A target that has had the call already is refused at once. */
    void requireNoLoop(int mostDiversions) {
        List<PublicId> next = users.spellingsOf(target);
        HistoryInfo before = HistoryInfo.of(original);
        int status = reason == DiversionReason.BUSY ? 486 : 480;
        String intent = user.id() + " " + reason.words() + ", and would forward to " + forwardTo.target();
        if (user.isAmong(next)
                || before.entries().stream()
                        .anyMatch(entry -> !Collections.disjoint(users.spellingsOf(entry.uri()), next))) {
            throw new Refusal(
                    status,
                    Cause.of("forwarding-loop", intent + ", where this call has already been.")
                            .fixAt(Cause.Place.SUBSCRIBER, user.id().text()));
        }
        if (before.diversions() >= mostDiversions) {
            throw new Refusal(
                    status,
                    Cause.of(
                                    "too-many-diversions",
                                    intent + ", but the call has been forwarded " + mostDiversions + " times already.")
                            .fixAt(Cause.Place.SETTING, "mmtel.max-diversions"));
        }
    }

    /** @param contact this server's, for the early dialog that a 181 makes */
    void send(Hop hop, Uri contact) {
        hop.note(user.id() + " " + reason.words() + ", so the rule " + rule.id() + " sends this one to "
                + forwardTo.target() + " with cause " + reason.cause() + ".");
        // A caller who requires 100rel may be sent no unreliable response (RFC 3262 3).
        if (forwardTo.notifiesCaller() && !original.lists(HeaderNames.REQUIRE, "100rel")) {
            hop.respond(forCaller(hop.request().response(181).with(HeaderNames.CONTACT, contact.bracketed())));
        }
        hop.forward(invite(), (response, fork) -> hop.respond(response.isFailure() ? response : fromTarget(response)));
    }

    private SipResponse forCaller(SipResponse notice) {
        SipResponse told = history.revealing(forwardTo.revealsUserToCaller(), forwardTo.revealsTargetToCaller())
                .addTo(notice)
                .with(HeaderNames.P_ASSERTED_IDENTITY, user.id().bracketed());
        return forwardTo.revealsUserToCaller() ? told : IdentityRestriction.withPrivacy(told);
    }

    private SipResponse fromTarget(SipResponse response) {
        return forwardTo.revealsTargetToCaller()
                ? response
                : IdentityRestriction.withPrivacy(HistoryInfo.removeFrom(response));
    }

    /** A tel URI can carry neither a cause nor a Reason (RFC 7044 5). */
    private Uri asSip(Uri uri) {
        return uri.isSip()
                ? uri
                : Uri.sip(
                                uri.user() + uri.params(),
                                new HostPort(users.identities().homeDomain(), HostPort.NO_PORT))
                        .withParam("user", "phone");
    }
}
