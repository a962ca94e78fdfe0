package waypost.flows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.NOTIFY;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import waypost.server.launch.AdminApi;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.testkit.CallServicesApi;

/** Busy lamps and the message-waiting lamp. */
class LampsFlowIT extends OnBothLayouts {
    private static final Pattern STATE = Pattern.compile("<state>(\\w+)</state>");

    private void bobDecides(String decision, Phone watcher) {
        network.presence()
                .api()
                .put(
                        "/api/v1/presence/" + AdminApi.escape(bob.identity()) + "/watchers/"
                                + AdminApi.escape(watcher.identity()),
                        Map.of("decision", decision));
    }

    private Outgoing watchesBob(Phone watcher) {
        Outgoing subscribe =
                watcher.subscribes(bob.identity(), "dialog", Edits.header("Accept", "application/dialog-info+xml"));
        subscribe.receives(200);
        return subscribe;
    }

    private static SipRequest notified(Phone watcher) {
        return watcher.receives(NOTIFY).answers(200).request();
    }

    /** Passes over the states on the way, which may or may not have had a NOTIFY of their own. */
    private static String sees(Phone watcher, String state) {
        String body = notified(watcher).bodyText();
        return STATE.matcher(body)
                        .results()
                        .map(found -> found.group(1))
                        .toList()
                        .equals(List.of(state))
                ? body
                : sees(watcher, state);
    }

    @Test
    void anAllowedWatcherSeesRingingTalkingAndTheEndButNotWhoWith() {
        Phone carol = network.registered("carol");
        bobDecides("allow", carol);
        Outgoing subscription = watchesBob(carol);
        SipRequest idle = notified(carol);
        assertThat(idle.mediaType()).isEqualTo("application/dialog-info+xml");
        assertThat(idle.bodyText())
                .contains("version=\"0\" state=\"full\" entity=\"" + bob.identity())
                .doesNotContain("<dialog ");

        Outgoing sent = alice.invites(number(bob));
        Incoming invite = bob.receives(INVITE).answers(180);
        assertThat(sees(carol, "early")).contains("direction=\"recipient\"");
        Call call = Call.answered(sent, invite);
        assertThat(sees(carol, "confirmed"))
                .doesNotContain(call.callId(), alice.account().user(), "-tag");
        call.callerHangsUp();
        sees(carol, "terminated");

        subscription
                .dialog()
                .sends("SUBSCRIBE", request -> request.with("Event", "dialog").with("Expires", "0"))
                .receives(200);
        assertThat(notified(carol).header("Subscription-State")).startsWith("terminated");
        bob.receivesNothingBeforeMarkerFrom(alice);
    }

    @Test
    void aUsersOwnDeviceSeesACallThatBeganBeforeItWatched() {
        Call call = bob.calls(alice);

        watchesBob(bob);

        assertThat(sees(bob, "confirmed"))
                .contains(
                        "call-id=\"" + call.callId(),
                        "local-tag=\"" + call.invite().fromTag(),
                        "initiator");
    }

    @Test
    void thePresenceRulesDecideNowAndLater() {
        bob.calls(alice);
        watchesBob(alice);
        SipRequest pending = notified(alice);
        assertThat(pending.header("Subscription-State")).startsWith("pending");
        assertThat(pending.hasBody()).isFalse();

        bobDecides("polite-block", alice);
        assertThat(notified(alice).bodyText()).contains("<dialog-info").doesNotContain("<dialog ");
        bobDecides("allow", alice);
        sees(alice, "confirmed");
        bobDecides("block", alice);
        assertThat(notified(alice).header("Subscription-State")).isEqualTo("terminated;reason=rejected");

        alice.subscribes(bob.identity(), "dialog", Edits.none()).receives(403);
    }

    @Test
    void aLampEndsWithItsUserAndWithItsWatcher() {
        Phone carol = network.registered("carol");
        for (Phone watcher : List.of(alice, carol)) {
            bobDecides("allow", watcher);
            watchesBob(watcher);
            notified(watcher);
        }
        AdminApi server = network.services().api();
        double before = server.metric("waypost_mmtel_subscriptions");

        network.api()
                .delete("/api/v1/subscribers/" + AdminApi.escape(carol.account().privateId()));
        await().until(() -> server.metric("waypost_mmtel_subscriptions") < before);

        network.api()
                .delete("/api/v1/subscribers/" + AdminApi.escape(bob.account().privateId()));
        assertThat(notified(alice).header("Subscription-State")).isEqualTo("terminated;reason=noresource");
    }

    @Test
    void aForwardedCallDoesNotLightTheLampOfWhoForwardedIt() {
        Phone carol = network.registered("carol");
        new CallServicesApi(network).forward(bob.identity(), "always", carol.identity());
        Call.plain(alice.invites(bob), carol);

        watchesBob(bob);

        assertThat(notified(bob).bodyText()).contains("<dialog-info").doesNotContain("<dialog ");
    }

    @Test
    void aSubscriptionToOneDialogStillGoesToThePhone() {
        alice.subscribes(bob.identity(), "dialog;call-id=1;to-tag=2", Edits.none());

        bob.receives("SUBSCRIBE").answers(481);

        alice.receives(481);
    }

    @Test
    void theNetworkAnswersForTheMailboxAndOnlyToItsOwner() {
        bob.subscribes(number(bob), "message-summary", Edits.header("Accept", "application/simple-message-summary"))
                .receives(200);
        SipRequest summary = notified(bob);
        assertThat(summary.mediaType()).isEqualTo("application/simple-message-summary");
        assertThat(summary.bodyText()).startsWith("Messages-Waiting: no\r\n");

        alice.subscribes(bob.identity(), "message-summary", Edits.none()).receives(403);

        bob.receivesNothingBeforeMarkerFrom(alice);
    }
}
