package waypost.media;

import java.util.List;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.SipText;

/**
 * Holds one transaction's offers to one set of rules.
 *
 * @param owner where the rules are kept: a setting, or a subscriber
 */
record Enforcer(MediaRules rules, MediaSettings.Action action, Cause.Fix owner) {

    SipRequest police(Hop hop, SipRequest request) {
        boolean isInvite = request.is(Methods.INVITE);
        if (!isInvite && !request.is(Methods.PRACK) && !request.is(Methods.UPDATE)) {
            return request;
        }
        if (isOpaque(request)) {
            return request;
        }
        List<String> offers = SdpBodies.in(request);
        if (isInvite && offers.isEmpty()) {
            hop.onResponse(response -> response.isFailure() ? response : policeLateOffer(hop, response));
        }
        if (rules.isEmpty() || offers.isEmpty()) {
            offers.forEach(Sdp::check);
            return request;
        }
        Pruning pruning = new Pruning(rules);
        SipRequest pruned = SdpBodies.edited(request, pruning::apply);
        if (pruning.leftNothing() || (pruning.changedAnything() && action == MediaSettings.Action.REJECT)) {
            throw refusal(pruning);
        }
        note(hop, pruning);
        return pruned;
    }

    /** A response cannot be answered with 488, so its offer is pruned under either action, to nothing if need be. */
    private SipResponse policeLateOffer(Hop hop, SipResponse response) {
        if (!SdpBodies.mayHold(response) || isOpaque(response)) {
            return response;
        }
        Pruning pruning = new Pruning(rules);
        try {
            SipResponse pruned = SdpBodies.edited(response, pruning::apply);
            note(hop, pruning);
            return pruned;
        } catch (Refusal unreadable) {
            throw new Refusal(488, unreadable.failure());
        }
    }

    /** A compressed offer passes only where there is no rule to hold it to. */
    private boolean isOpaque(SipMessage<?> message) {
        boolean isOpaque = SdpBodies.mayHold(message) && SdpBodies.isCompressed(message);
        if (isOpaque && !rules.isEmpty()) {
            throw new Refusal(415, "compressed-sdp", "The offer is compressed, so media policy cannot read it.")
                    .with("Accept-Encoding", "identity");
        }
        return isOpaque;
    }

    private void note(Hop hop, Pruning pruning) {
        if (pruning.changedAnything()) {
            hop.note(whose() + " took out of the offer: " + pruning.summary() + ".");
        }
    }

    /** RFC 3261 20.43: 305 tells the phone that other formats may do. */
    private Refusal refusal(Pruning pruning) {
        String sentence = whose() + (pruning.leftNothing() ? " leave nothing of the offer: " : " do not allow ")
                + pruning.summary() + ".";
        return new Refusal(488, new Cause("media-not-allowed", sentence, owner))
                .with(
                        HeaderNames.WARNING,
                        "305 waypost " + SipText.quote("Not allowed: " + SipText.excerpt(pruning.summary())));
    }

    private String whose() {
        return owner.place() == Cause.Place.SETTING
                ? "The network's media rules"
                : "The media rights of " + owner.subject();
    }
}
