package waypost.mmtel.call;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import waypost.mmtel.simservs.Circumstances;
import waypost.mmtel.simservs.Fact;
import waypost.mmtel.simservs.Rule;
import waypost.mmtel.simservs.Simservs;
import waypost.mmtel.users.ServedUser;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.proxy.Fork;
import waypost.proxy.Hop;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** One call to a served user, from its INVITE until it is answered, fails or is diverted (TS 24.604, TS 24.615). */
final class IncomingCall {
    private static final String ALERT_INFO = "Alert-Info";
    private static final String WAITING_TONE = "<urn:alert:service:call-waiting>";

    private final Terminating server;
    private final Hop hop;
    private final ServedUser user;
    private final Simservs services;
    private final Circumstances call;
    private final Tracking.Tracked tracked;
    private Scheduler.@Nullable Timeout timer;
    private boolean isWaiting;
    private boolean hasProgressed;
    private boolean hasRung;
    private boolean isDiverted;

    IncomingCall(
            Terminating server,
            Hop hop,
            ServedUser user,
            Simservs services,
            Circumstances call,
            Tracking.Tracked tracked) {
        this.server = server;
        this.hop = hop;
        this.user = user;
        this.services = services;
        this.call = call;
        this.tracked = tracked;
    }

    void start(boolean isInCall) {
        Rule atOnce = services.diversionIn(call).orElse(null);
        if (atOnce != null) {
            boolean isAbsent = atOnce.facts().contains(Fact.NOT_REGISTERED);
            divert(diversion(atOnce, isAbsent ? DiversionReason.NOT_REGISTERED : DiversionReason.UNCONDITIONAL, 0));
        } else if (isInCall && services.waiting() == Simservs.Waiting.OFF) {
            String sentence = user.id() + " is in another call, and has call waiting off.";
            Rule onBusy = ruleFor(DiversionReason.BUSY)
                    .orElseThrow(() -> new Refusal(
                            486,
                            Cause.of("callee-busy", sentence)
                                    .fixAt(Cause.Place.SUBSCRIBER, user.id().text())));
            hop.note(sentence);
            divert(diversion(onBusy, DiversionReason.BUSY, 0));
        } else {
            offer(isInCall && services.waiting() == Simservs.Waiting.ON);
        }
    }

    private void offer(boolean asWaitingCall) {
        isWaiting = asWaitingCall;
        hop.note(
                isWaiting
                        ? user.id()
                                + " is in another call, and has call waiting on, so the phone is offered this one too."
                        : "No barring or forwarding of " + user.id() + " applies yet, so the call goes to the phone.");
        SipRequest invite = tracked.request();
        if (!services.presentsCallers() && !server.barring().emergency().isFor(invite)) {
            hop.note(user.id() + " has identity presentation off, so the phone is not told the asserted identity.");
            invite = invite.without(HeaderNames.P_ASSERTED_IDENTITY);
        }
        Fork fork = hop.forward(invite, this::onResponse);
        if (!hasProgressed && !isDiverted) {
            divertAfter(server.notReachableTimer(), DiversionReason.NOT_REACHABLE, fork);
        }
    }

    private void onResponse(SipResponse response, Fork fork) {
        if (response.isFinal() || !hasProgressed) {
            stopTimer();
        }
        if (isDiverted) {
            // The user picked up just as the timer ran out. The answer wins, and cancels the diverted leg.
            if (response.isSuccess()) {
                hop.respond(response);
            }
        } else if (response.isFailure()) {
            onFailure(response);
        } else {
            boolean startsRinging = response.status() == 180 && !hasRung;
            hasProgressed = true;
            hasRung |= startsRinging;
            hop.respond(
                    isWaiting && response.status() == 180 && !response.has(ALERT_INFO)
                            ? response.with(ALERT_INFO, WAITING_TONE)
                            : response);
            if (startsRinging) {
                divertAfter(services.noReplyTimer(), DiversionReason.NO_ANSWER, fork);
            }
        }
    }

    private void onFailure(SipResponse failure) {
        DiversionReason reason = hop.isOver() ? null : DiversionReason.of(failure.status(), hasProgressed);
        hasProgressed = true;
        Rule rule = reason == null ? null : ruleFor(reason).orElse(null);
        if (reason == null || rule == null) {
            hop.respond(failure);
        } else {
            divert(diversion(rule, reason, failure.status()));
        }
    }

    private void divertAfter(Duration delay, DiversionReason reason, Fork offered) {
        Rule rule = ruleFor(reason).orElse(null);
        if (rule != null && !hop.isOver()) {
            // Going through the hop keeps it open between the end of one fork and the start of the next.
            timer = server.node()
                    .scheduler()
                    .after(
                            delay,
                            () -> hop.await(
                                    CompletableFuture.completedFuture(rule),
                                    due -> onTimeout(due, reason, delay, offered)));
        }
    }

    private void onTimeout(Rule rule, DiversionReason reason, Duration waited, Fork offered) {
        if (hop.isOver()) {
            return;
        }
        Diversion diversion;
        try {
            diversion = diversion(rule, reason, 408);
        } catch (Refusal refusal) {
            hop.note(refusal.failure().sentence() + " The call stays with " + user.id() + ".");
            return;
        }
        hop.note("The phone has " + (hasRung ? "rung" : "not begun to ring") + " for " + waited.toSeconds()
                + " s, so its call is cancelled.");
        isDiverted = true;
        offered.cancel(List.of("SIP;cause=408"));
        divert(diversion);
    }

    private Optional<Rule> ruleFor(DiversionReason reason) {
        return services.diversionIn(reason.addTo(call));
    }

    /** @throws Refusal if the call would loop, or the user may not call the target */
    private Diversion diversion(Rule rule, DiversionReason reason, int status) {
        Diversion diversion = new Diversion(server.barring().users(), tracked.request(), user, rule, reason, status);
        diversion.requireNoLoop(server.mostDiversions());
        server.barring().ofOutgoing(hop, diversion.invite(), user, services).ifPresent(refusal -> {
            throw refusal;
        });
        return diversion;
    }

    private void divert(Diversion diversion) {
        isDiverted = true;
        tracked.disown();
        diversion.send(hop, server.node().uri(RoleName.MMTEL).withoutParam("lr"));
    }

    private void stopTimer() {
        if (timer != null) {
            timer.cancel();
            timer = null;
        }
    }
}
