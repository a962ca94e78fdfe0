package waypost.media;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.media.Authorization.Side;
import waypost.media.Authorization.State;
import waypost.media.bearer.Bearer;
import waypost.media.bearer.Bearers;
import waypost.media.bearer.CallEnd;
import waypost.media.bearer.ServedPhone;
import waypost.net.MemoryBudget;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.proxy.NodeSettings;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;

/**
 * The policy decision function beside a P-CSCF (TS 23.228 5.4.7). It issues a token for each dialog, and follows its
 * offers and answers. Use it on the SIP thread.
 */
public final class Pdf {
    private static final Duration LONGEST_SILENCE = Duration.ofDays(7);
    private static final int CREDENTIAL_BYTES = 6;
    private static final int MOST_EARLY_DIALOGS = 32;

    private final String name;
    private final boolean commitsAtOnce;
    private final Clock clock;
    private final Grants grants = new Grants(MemoryBudget.partOfHeap(16));
    private @Nullable Reservations reservations;

    /** One request at one phone's side. The phone is known only where bearers are reserved. */
    private record Transit(
            Hop hop, boolean isFromPhone, @Nullable ServedPhone phone) {}

    public Pdf(Settings settings, Clock clock) {
        this.clock = clock;
        name = settings.get(MediaSettings.PDF_NAME).orElse("pdf." + settings.get(NodeSettings.DOMAIN));
        commitsAtOnce = settings.get(MediaSettings.COMMIT) == MediaSettings.Commit.AT_ONCE;
    }

    /** Reserves a bearer for each call from now on, and takes up the calls that had one. Call it before the node serves. */
    public void reserveThrough(Bearers bearers) {
        reservations = new Reservations(bearers, grants);
        for (Bearer bearer : bearers.restore()) {
            CallEnd end = bearer.callEnd();
            Grant grant = issue(end.callId(), end.callerTag(), end.isCaller() ? Side.CALLER : Side.CALLEE);
            grant.calleeTag = end.calleeTag();
            grant.isEstablished = true;
            grant.state = State.COMMITTED;
            grant.bearer = bearer;
        }
    }

    boolean reservesBearers() {
        return reservations != null;
    }

    /** The authorizations of one call, those lately revoked included. */
    public List<Authorization> of(String callId) {
        return Stream.concat(
                        grants.liveIn(callId).stream(), grants.revoked().filter(grant -> grant.callId.equals(callId)))
                .map(Grant::view)
                .toList();
    }

    /** Live authorizations, oldest first, and then those lately revoked. */
    public List<Authorization> list(int offset, int limit) {
        return Stream.concat(grants.live(), grants.revoked())
                .skip(offset)
                .limit(limit)
                .map(Grant::view)
                .toList();
    }

    /** How many calls hold a live authorization. */
    public int calls() {
        return grants.liveCalls();
    }

    /** Revokes what has outlived any call, in case its end was never reported. */
    public void sweep() {
        long oldest = clock.millis() - LONGEST_SILENCE.toMillis();
        grants.live().filter(grant -> grant.lastSeen < oldest).toList().forEach(this::revoke);
    }

    void revokeCall(String callId) {
        List.copyOf(grants.liveIn(callId)).forEach(this::revoke);
    }

    /** Only this PDF gives a phone a token, and none goes any further (RFC 3313 5.2). */
    SipRequest follow(Hop hop, SipRequest given, boolean isFromPhone, @Nullable ServedPhone phone) {
        SipRequest request = given.without(HeaderNames.P_MEDIA_AUTHORIZATION);
        if (request.isInDialog()) {
            followInDialog(new Transit(hop, isFromPhone, phone), request);
        } else if (request.is(Methods.INVITE)) {
            Setup setup = new Setup(new Transit(hop, isFromPhone, phone), request);
            hop.onResponse(setup::onResponse);
            return isFromPhone ? request : request.with(HeaderNames.P_MEDIA_AUTHORIZATION, setup.issue().token);
        }
        return request;
    }

    private void followInDialog(Transit transit, SipRequest request) {
        Hop hop = transit.hop();
        Grant grant = grantFor(request, transit.isFromPhone());
        if (grant == null) {
            return;
        }
        grant.lastSeen = clock.millis();
        if (grant.bearer != null && transit.phone() != null) {
            grant.bearer.claim(transit.phone());
        }
        String sdp = sdpOf(request);
        if (request.is(Methods.BYE)) {
            revoke(grant);
            hop.note("The PDF revoked the media: the call ended.");
        } else if (grant.awaitsAnswer && sdp != null && (request.is(Methods.PRACK) || request.is(Methods.ACK))) {
            authorize(hop, grant, sdp);
            reserve(transit, grant, grant.lateOffer, sdp, transit.isFromPhone());
            grant.lateOffer = "";
        } else if (request.is(Methods.INVITE) || request.is(Methods.UPDATE) || request.is(Methods.PRACK)) {
            hop.onResponse(response -> {
                observe(transit, grant, sdp, response, false);
                return response.without(HeaderNames.P_MEDIA_AUTHORIZATION);
            });
        }
    }

    /** A call that began before a restart gets a new grant at its next re-INVITE; who called is no longer known. */
    private @Nullable Grant grantFor(SipRequest request, boolean isFromPhone) {
        for (Grant grant : grants.liveIn(request.callId())) {
            if (grant.covers(request, isFromPhone)) {
                return grant;
            }
        }
        if (!request.is(Methods.INVITE)) {
            return null;
        }
        Grant grant = issue(request.callId(), request.fromTag(), isFromPhone ? Side.CALLER : Side.CALLEE);
        grant.calleeTag = request.toTag();
        grant.isEstablished = true;
        return grant;
    }

    private Grant issue(String callId, String callerTag, Side side) {
        String token = AuthorizationToken.of(name, Tokens.hex(CREDENTIAL_BYTES));
        Grant grant = new Grant(callId, callerTag, side, token, clock.millis());
        grants.add(grant);
        return grant;
    }

    private void observe(
            Transit transit, Grant grant, @Nullable String offer, SipResponse response, boolean isInitial) {
        String sdp = response.isFailure() ? null : sdpOf(response);
        if (sdp == null) {
            return;
        }
        ServedPhone phone = transit.phone();
        String atPhone = phone == null || transit.isFromPhone()
                ? sdp
                : Objects.requireNonNullElse(sdpOf(phone.ownFormOf(response)), sdp);
        if (offer == null) {
            if (response.is(Methods.INVITE)) {
                grant.awaitsAnswer = true;
                grant.lateOffer = phone == null ? "" : atPhone;
            }
        } else if (!isInitial || grant.state == State.PENDING || grant.firstAnswerHash != atPhone.hashCode()) {
            grant.firstAnswerHash = isInitial ? atPhone.hashCode() : grant.firstAnswerHash;
            authorize(transit.hop(), grant, sdp);
            reserve(transit, grant, offer, atPhone, !transit.isFromPhone());
        }
    }

    private void reserve(Transit transit, Grant grant, String offer, String answer, boolean isPhonesAnswer) {
        if (reservations != null && transit.phone() != null && grant.state != State.REVOKED) {
            reservations.agreed(grant, transit.phone(), offer, answer, isPhonesAnswer);
        }
    }

    private void authorize(Hop hop, Grant grant, String answer) {
        if (grant.state != State.REVOKED) {
            grants.keepAnswer(grant, answer);
        }
        grant.awaitsAnswer = false;
        if (grant.state == State.PENDING) {
            move(grant, State.AUTHORIZED);
            hop.note("The PDF authorized the media of the answer.");
        }
        if (commitsAtOnce || grant.isEstablished) {
            commit(hop, grant);
        }
    }

    private void commit(Hop hop, Grant grant) {
        if (grant.state == State.AUTHORIZED) {
            move(grant, State.COMMITTED);
            hop.note("The PDF committed the media.");
        }
    }

    private void revoke(Grant grant) {
        if (grant.state != State.REVOKED) {
            move(grant, State.REVOKED);
            grants.retire(grant);
            if (grant.bearer != null) {
                grant.bearer.revoke(grant.calleeTag);
            }
            grant.bearer = null;
            grant.lateOffer = "";
        }
    }

    private void move(Grant grant, State state) {
        grant.state = state;
        grant.since = clock.millis();
    }

    private static @Nullable String sdpOf(SipMessage<?> message) {
        try {
            List<String> found = SdpBodies.in(message);
            return found.isEmpty() ? null : found.get(0);
        } catch (Refusal unreadable) {
            return null;
        }
    }

    /** An initial INVITE at one phone's side, with a grant for each dialog that it forms. */
    private final class Setup {
        private final Transit transit;
        private final Hop hop;
        private final SipRequest invite;
        private final Side side;
        private final @Nullable String offer;
        private final List<Grant> dialogs = new ArrayList<>(1);

        Setup(Transit transit, SipRequest invite) {
            this.transit = transit;
            this.invite = invite;
            hop = transit.hop();
            side = transit.isFromPhone() ? Side.CALLER : Side.CALLEE;
            String sdp = sdpOf(invite);
            // Without bearers it only matters that there was an offer, and this outlasts the call's set-up.
            offer = sdp == null || transit.phone() != null ? sdp : "";
        }

        Grant issue() {
            Grant grant = Pdf.this.issue(invite.callId(), invite.fromTag(), side);
            dialogs.add(grant);
            return grant;
        }

        SipResponse onResponse(SipResponse given) {
            SipResponse response = given.without(HeaderNames.P_MEDIA_AUTHORIZATION);
            if (response.isFailure()) {
                if (!dialogs.isEmpty()) {
                    hop.note("The PDF revoked the media: the call ended with " + response.status() + ".");
                }
                dialogs.forEach(Pdf.this::revoke);
                return response;
            }
            Grant grant = dialogOf(response);
            if (grant == null) {
                return response;
            }
            SipRequest second = transit.phone() == null ? null : transit.phone().secondInvite();
            observe(transit, grant, second == null ? offer : sdpOf(second), response, true);
            if (response.isSuccess()) {
                grant.isEstablished = true;
                commit(hop, grant);
                if (grant.bearer != null) {
                    grant.bearer.establish(grant.calleeTag);
                }
                dialogs.stream().filter(other -> !other.isEstablished).forEach(Pdf.this::revoke);
            } else if (response.status() == 199) {
                revoke(grant);
            }
            return side == Side.CALLER && SdpBodies.mayHold(response)
                    ? response.with(HeaderNames.P_MEDIA_AUTHORIZATION, grant.token)
                    : response;
        }

        private @Nullable Grant dialogOf(SipResponse response) {
            String tag = response.toTag();
            for (Grant grant : dialogs) {
                // A fork that answers after another did has lost its early grant, and needs a new one.
                boolean isLost = grant.state == State.REVOKED && !grant.isEstablished && response.isSuccess();
                if (!isLost && (grant.calleeTag.equals(tag) || grant.calleeTag.isEmpty())) {
                    grant.calleeTag = tag;
                    return grant;
                }
            }
            if (tag.isEmpty() || (dialogs.size() >= MOST_EARLY_DIALOGS && !response.isSuccess())) {
                return null;
            }
            Grant grant = issue();
            grant.calleeTag = tag;
            return grant;
        }
    }
}
