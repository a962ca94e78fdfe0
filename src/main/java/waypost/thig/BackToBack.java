package waypost.thig;

import java.util.List;
import org.jspecify.annotations.Nullable;
import waypost.net.Refusal;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

/**
 * The {@code b2bua} mode: each side has a dialog of its own, with its own Call-ID, tags, Via, Contact and route set.
 * The state of one leg travels encrypted in the other's identifiers, Contact and single Record-Route entry. So the THIG
 * keeps nothing between transactions, any number of early dialogs pass, and a call outlives a restart. Each leg repeats
 * the other's CSeq and RSeq numbers, which keeps RAck and the id of a REFER's event right on both.
 */
final class BackToBack implements Crossing {
    private static final String ROUTE_SET = "leg";

    private final TokenCipher cipher;
    private final Uri door;
    private final ContactTokens contacts;
    private final LegIds ids;
    private final DialogMentions mentions;

    BackToBack(TokenCipher cipher, Inside inside, ContactTokens contacts) {
        this.cipher = cipher;
        this.contacts = contacts;
        door = inside.door();
        ids = new LegIds(cipher);
        mentions = new DialogMentions(ids, contacts);
    }

    @Override
    public Relay cross(SipRequest request, @Nullable Uri entry, Direction direction) {
        SipRequest leg = request.isInDialog() ? continued(request, entry, direction) : started(request, direction);
        List<NameAddress> recorded = Crossing.isRecordRouted(request)
                ? List.of(entryFor(request.addresses(HeaderNames.RECORD_ROUTE), leg.callId(), direction))
                : List.of();
        SipRequest sent = contacts.hideAll(mentions.map(leg, direction), direction)
                .without(HeaderNames.VIA)
                .withAddresses(HeaderNames.RECORD_ROUTE, recorded);
        return new Relay(sent, response -> back(response, request, direction.opposite()));
    }

    private SipRequest started(SipRequest request, Direction direction) {
        String callId = ids.newCallId(request.callId(), direction);
        SipRequest leg = request.with(HeaderNames.CALL_ID, callId);
        return tagged(leg, HeaderNames.FROM, request.from(), ids.callerTag(request.fromTag(), callId, direction));
    }

    private SipRequest continued(SipRequest request, @Nullable Uri entry, Direction direction) {
        String token = entry == null ? null : entry.param(ROUTE_SET);
        if (token == null) {
            throw new Refusal(481, "unknown-dialog", "The request has no Route entry of a dialog with this THIG.");
        }
        String routeSet = cipher.require(token, scope(request.callId(), direction.opposite()), HeaderNames.ROUTE);
        DialogId id = ids.towardTarget(new DialogId(request.callId(), request.toTag(), request.fromTag()), direction);
        if (id == null) {
            throw TokenCipher.forged("the To tag");
        }
        SipRequest leg = request.withUri(contacts.restore(request.uri(), direction))
                .withAddresses(HeaderNames.ROUTE, Entries.unpack(routeSet))
                .with(HeaderNames.CALL_ID, id.callId());
        return tagged(
                tagged(leg, HeaderNames.FROM, request.from(), id.otherTag()),
                HeaderNames.TO,
                request.to(),
                id.targetTag());
    }

    /** @param direction that of the response */
    private SipResponse back(SipResponse response, SipRequest request, Direction direction) {
        SipResponse own = response.withLines(HeaderNames.CALL_ID, request.headers(HeaderNames.CALL_ID))
                .withLines(HeaderNames.FROM, request.headers(HeaderNames.FROM))
                .withLines(HeaderNames.TO, request.headers(HeaderNames.TO))
                .withAddresses(HeaderNames.RECORD_ROUTE, recordRoute(response, request, direction));
        if (!request.isInDialog() && !response.toTag().isEmpty()) {
            own = tagged(
                    own, HeaderNames.TO, request.to(), ids.calleeTag(response.toTag(), request.callId(), direction));
        }
        if (!response.isFailure()) {
            return contacts.hideAll(own, direction);
        }
        // A redirection's Contacts are places to try, not this dialog's target.
        return direction == Direction.OUTWARD ? contacts.hideInner(own) : own;
    }

    private List<NameAddress> recordRoute(SipResponse response, SipRequest request, Direction direction) {
        if (response.isFailure() || !Crossing.isRecordRouted(request)) {
            return List.of();
        }
        List<NameAddress> added = Entries.addedAbove(response.addresses(HeaderNames.RECORD_ROUTE), 1);
        return Entries.join(
                List.of(entryFor(Entries.reversed(added), request.callId(), direction)),
                request.addresses(HeaderNames.RECORD_ROUTE));
    }

    private NameAddress entryFor(List<NameAddress> routeSet, String legCallId, Direction direction) {
        return NameAddress.of(
                door.withParam(ROUTE_SET, cipher.seal(Entries.pack(routeSet), scope(legCallId, direction))));
    }

    private static String scope(String legCallId, Direction crossed) {
        return "leg " + crossed + " " + legCallId;
    }

    private static <M extends SipMessage<M>> M tagged(M message, String header, NameAddress party, String tag) {
        return message.withAddresses(
                header, List.of(tag.isEmpty() ? party.withoutParam("tag") : party.withParam("tag", tag)));
    }
}
