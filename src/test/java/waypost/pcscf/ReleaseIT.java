package waypost.pcscf;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.HeaderNames.REASON;
import static waypost.sip.HeaderNames.REQUIRE;
import static waypost.sip.HeaderNames.SESSION_EXPIRES;
import static waypost.sip.HeaderNames.SUPPORTED;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.CANCEL;
import static waypost.sip.Methods.INFO;
import static waypost.sip.Methods.INVITE;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import waypost.server.launch.AdminApi;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Call;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.testkit.Layout;
import waypost.testkit.Network;

/** The network ends a call with a BYE each way. */
@ParameterizedClass
@EnumSource(Layout.class)
class ReleaseIT {
    private final Network network;
    private final Phone alice;
    private final Phone bob;

    ReleaseIT(Layout layout) {
        network = layout.network();
        alice = network.registered("alice");
        bob = network.registered("bob");
    }

    @Test
    void anAdminReleasesACallAtEitherRole() {
        for (NodeProcess node : List.of(network.pcscf(), network.scscf())) {
            Call call = alice.calls(bob);
            assertThat(node.api().get("/api/v1/calls").get("items"))
                    .extracting(listed -> listed.get("callId").asText())
                    .containsOnlyOnce(call.callId());

            node.api().delete("/api/v1/calls/" + call.callId());
            assertThat(endsBothWays(call).header(REASON)).contains("administrator");
            call.caller().sends(INFO).receives(481);
            bob.receivesNothingBeforeMarkerFrom(alice);
            alice.receivesNothingBeforeMarkerFrom(bob);
        }
    }

    @Test
    void aRingingCallIsCancelled() {
        Outgoing sent = alice.invites(bob);
        Incoming invite = bob.receives(INVITE).answers(180);
        sent.receives(180);

        network.pcscf().api().delete("/api/v1/calls/" + sent.callId());
        bob.receives(CANCEL).answers(200);
        invite.answers(487);
        sent.receives(487);
        assertThat(network.pcscf()
                        .api()
                        .trace(sent.callId())
                        .get("summary")
                        .get("headline")
                        .asText())
                .startsWith("An administrator released the call");
    }

    @Test
    void removingASubscriberEndsTheirCall() {
        Call call = alice.calls(bob);
        network.api()
                .delete("/api/v1/subscribers/" + AdminApi.escape(bob.account().privateId()));
        endsBothWays(call);
    }

    @Test
    void deregisteringEndsThePhonesCall() {
        Call call = alice.calls(bob);
        alice.deregisters();
        endsBothWays(call);
    }

    @Test
    void thePcscfLearnsOfANetworkDeregistration() {
        Call call = alice.calls(bob);
        network.api()
                .delete("/api/v1/registrations/"
                        + AdminApi.escape(alice.account().privateId()));
        endsBothWays(call);

        await().untilAsserted(() -> {
            Outgoing message = alice.messages(bob.identity(), "hello");
            message.receives(403);
            assertThat(network.pcscf().api().trace(message.callId()).toString()).contains("Nobody is registered from");
        });
    }

    @Test
    void aSessionThatNobodyRefreshesIsEnded() {
        Outgoing sent = alice.invites(
                bob.identity(), invite -> invite.with(SUPPORTED, "timer").with(SESSION_EXPIRES, "2"));
        Call call = Call.plain(sent, bob);

        assertThat(call.answer().header(SESSION_EXPIRES)).isEqualTo("2;refresher=uac");
        assertThat(call.answer().values(REQUIRE)).containsExactly("timer");
        assertThat(endsBothWays(call).header(REASON)).contains("refreshed");
    }

    @Test
    void aTimerIsAskedForButNotForcedOnPhonesThatLackIt() {
        Call call = alice.calls(bob);
        assertThat(call.invite().header(SESSION_EXPIRES)).isEqualTo("1800");
        assertThat(call.answer().has(SESSION_EXPIRES)).isFalse();
        call.callerHangsUp();
    }

    private static SipRequest endsBothWays(Call call) {
        call.callee().receives(BYE).answers(200);
        return call.caller().receives(BYE).answers(200).request();
    }
}
