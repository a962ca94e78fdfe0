package waypost.roaming;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.HeaderNames.RECORD_ROUTE;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.NOTIFY;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import waypost.server.demo.roaming.RoamingNetworks;
import waypost.server.launch.AdminApi;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Dialog;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Offers;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Packet;
import waypost.server.phone.Phone;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** All else that crosses the border, and the recording of these flows and the reference flows together. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
abstract class BorderFlows extends ReferenceFlows {
    private Capture outside;

    abstract World start();

    @BeforeAll
    void startAndRecord() {
        world = start();
        outside = Capture.isPermitted() ? world.recordOutside() : null;
    }

    @Test
    void inDialogRequestsPassFromEitherEndOfAHomeUsersCalls() {
        Phone carol = world.atHome("carol");
        Phone bob = world.inOtherNetwork("bob");

        for (Call call : List.of(carol.calls(bob), bob.calls(carol))) {
            exchangesRequests(call.caller(), call.callee());
            exchangesRequests(call.callee(), call.caller());
            call.calleeHangsUp();
        }
        bob.receivesNothingBeforeMarkerFrom(carol);
        carol.receivesNothingBeforeMarkerFrom(bob);
    }

    private static void exchangesRequests(Dialog from, Dialog to) {
        Call.answered(from.sends(INVITE), to.receives(INVITE));
        Outgoing info = from.sends(Methods.INFO, Edits.body("application/dtmf-relay", "Signal=5"));
        assertThat(to.receives(Methods.INFO).answers(200).request().bodyText()).isEqualTo("Signal=5");
        info.receives(200);
    }

    @Test
    void twoForksSendReliableResponsesAtOnce() {
        Phone alice = world.roamer("alice");
        Phone tablet = world.registered(alice.account(), world.nodes.visited());
        Phone bob = world.inOtherNetwork("bob");
        Outgoing invite = bob.invites(alice);

        Incoming atPhone = alice.receives(INVITE).answersReliably(183, Edits.sdp(Offers.audio(alice)));
        Incoming atTablet = tablet.receives(INVITE).answersReliably(180);
        SipResponse progress = invite.receives(183);
        SipResponse ringing = Call.acknowledge(180, invite, atTablet);
        Outgoing prack = bob.dialogOf(progress).pracks(progress);
        atPhone.dialog().receives(Methods.PRACK).answers(200);
        prack.receives(200);
        Call call = Call.answered(invite, atPhone);
        tablet.receives(Methods.CANCEL).answers(200);
        atTablet.answers(487).receivesAck();

        assertThat(call.answer().toTag()).isEqualTo(progress.toTag()).isNotEqualTo(ringing.toTag());
        call.callerHangsUp();
    }

    @Test
    void anAttendedTransferNamesTheDialogThatItsTargetKnows() {
        Phone alice = world.roamer("alice");
        Phone carol = world.atHome("carol");
        Phone bob = world.inOtherNetwork("bob");
        Call held = alice.calls(carol);
        Call consulted = alice.calls(bob);
        String replaces = consulted.callId() + ";to-tag=" + consulted.answer().toTag() + ";from-tag="
                + consulted.answer().fromTag();

        Outgoing refer = held.caller()
                .sends(
                        Methods.REFER,
                        Edits.header(
                                HeaderNames.REFER_TO,
                                "<" + bob.identity() + "?Replaces=" + URLEncoder.encode(replaces, UTF_8) + ">"));
        String embedded = held.callee()
                .receives(Methods.REFER)
                .answers(202)
                .request()
                .address(HeaderNames.REFER_TO)
                .uri()
                .headers();
        refer.receives(202);
        Outgoing invite = carol.invites(
                bob.identity(),
                Edits.header("Replaces", URLDecoder.decode(embedded.substring("Replaces=".length()), UTF_8)));
        Call transferred = Call.plain(invite, bob);
        SipRequest bye = consulted.calleeHangsUp();

        SipRequest bobsBye = (SipRequest) bob.packets().stream()
                .filter(Packet::wasSent)
                .map(Packet::message)
                .filter(sent -> sent instanceof SipRequest && sent.is(BYE))
                .findFirst()
                .orElseThrow();
        assertThat(transferred.invite().header("Replaces"))
                .isEqualTo(bobsBye.callId() + ";to-tag=" + bobsBye.fromTag() + ";from-tag=" + bobsBye.toTag());
        assertThat(bye.callId()).isEqualTo(consulted.callId());
        held.callerHangsUp();
        transferred.callerHangsUp();
    }

    @Test
    void removingTheSubscriberEndsTheCallOnBothSidesOfTheBorder() {
        Phone alice = world.roamer("alice");
        Call call = alice.calls(world.inOtherNetwork("bob"));

        world.nodes
                .core()
                .api()
                .delete("/api/v1/subscribers/" + AdminApi.escape(alice.account().privateId()));

        call.caller().receives(BYE).answers(200);
        call.callee().receives(BYE).answers(200);
        assertThat(World.mediaStates(world.nodes.visited(), call.callId())).containsExactly("revoked");
    }

    @Test
    void aVisitorIsServedByTheHiddenPcscf() {
        Account account = World.subscriber("visitor", RoamingNetworks.OTHER, world.nodes.other(), "");
        Phone visitor = world.registered(account, world.nodes.core());
        Phone bob = world.inOtherNetwork("bob");

        visitor.calls(bob).calleeHangsUp();
        bob.calls(visitor).calleeHangsUp();
        world.nodes.other().api().delete("/api/v1/subscribers/" + AdminApi.escape(account.privateId()));

        // Only the reg event tells the P-CSCF that the registration is gone; until then the home network refuses.
        await().untilAsserted(() -> {
            Outgoing message = visitor.messages(bob.identity(), "still there?");
            message.receives(403);
            assertThat(new Hops(world, message.callId()).path(Methods.MESSAGE)).isEmpty();
        });
    }

    @Test
    void aRoamerHearsOfHerOwnRegistration() {
        Phone alice = world.roamer("alice");
        Outgoing subscribe = alice.subscribes(alice.identity(), "reg", Edits.none());

        subscribe.receives(200);

        assertThat(notified(subscribe.dialog())).contains(alice.contact().toString(), "state=\"active\"");
    }

    @Test
    void watcherInfoForARoamingOwner() {
        Phone alice = world.roamer("alice");
        Phone bob = watching(world.inOtherNetwork("bob"), alice);

        Outgoing subscribe = alice.subscribes(alice.identity(), "presence.winfo", Edits.none());
        assertThat(subscribe.receives(200).values(RECORD_ROUTE)).anyMatch(entry -> entry.contains("thig@"));
        Dialog winfo = subscribe.dialog();
        assertThat(notified(winfo)).contains("version=\"0\"", "state=\"full\"", bob.identity(), "status=\"pending\"");

        allow(alice, bob);
        assertThat(notified(winfo))
                .contains("version=\"1\"", bob.identity(), "status=\"active\"", "event=\"approved\"");

        Phone carol = watching(world.atHome("carol"), alice);
        assertThat(notified(winfo))
                .contains("version=\"2\"", "state=\"partial\"", carol.identity(), "status=\"pending\"")
                .doesNotContain(bob.identity());

        allow(alice, carol);
        assertThat(notified(winfo)).contains("version=\"3\"", carol.identity(), "status=\"active\"");

        winfo.sends(Methods.SUBSCRIBE, Edits.header(HeaderNames.EXPIRES, "0")).receives(200);
        assertThat(winfo.receives(NOTIFY).answers(200).request().header(HeaderNames.SUBSCRIPTION_STATE))
                .startsWith("terminated");
    }

    private static Phone watching(Phone watcher, Phone owner) {
        watcher.always(NOTIFY, notify -> notify.answers(200));
        assertThat(watcher.subscribes(owner.identity(), "presence", Edits.none())
                        .receivesFinal()
                        .isSuccess())
                .isTrue();
        assertThat(watcher.receives(NOTIFY).request().header(HeaderNames.SUBSCRIPTION_STATE))
                .startsWith("pending");
        return watcher;
    }

    private void allow(Phone owner, Phone watcher) {
        String path = "/api/v1/presence/" + AdminApi.escape(owner.identity()) + "/watchers/"
                + AdminApi.escape(watcher.identity());
        world.nodes.core().api().put(path, Map.of("decision", "allow"));
        assertThat(watcher.receives(NOTIFY).request().header(HeaderNames.SUBSCRIPTION_STATE))
                .startsWith("active");
    }

    private static String notified(Dialog subscription) {
        SipRequest notify = subscription.receives(NOTIFY).answers(200).request();
        assertThat(notify.values(RECORD_ROUTE)).anyMatch(entry -> entry.contains("thig@"));
        return notify.bodyText();
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void noInnerNameOrAddressCrossedTheBorderInAnyFlow() {
        Capture.assumePermitted();
        world.roamer("alice").calls(world.atHome("carol")).callerHangsUp();

        List<Capture.Frame> frames = outside.frames();

        assertThat(frames)
                .anyMatch(frame -> frame.source().equals(world.nodes.border().hostPort())
                        && frame.payload().contains("tokenized-by"));
        assertThat(world.leaksIn(frames)).isEmpty();
    }
}
