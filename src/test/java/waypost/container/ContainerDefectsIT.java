package waypost.container;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.CONTACT;
import static waypost.sip.HeaderNames.RECORD_ROUTE;
import static waypost.sip.HeaderNames.ROUTE;
import static waypost.sip.HeaderNames.VIA;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.CANCEL;
import static waypost.sip.Methods.INFO;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;
import static waypost.sip.Methods.PRACK;
import static waypost.sip.Methods.UPDATE;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.net.Transport;
import waypost.server.phone.Call;
import waypost.server.phone.Dialog;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;
import waypost.testkit.Layout;
import waypost.testkit.Network;

/** What Restcomm's Proxy gets wrong when left to itself. docs/architecture.md lists each, with the way round it. */
class ContainerDefectsIT {
    private final Network network = Layout.ONE_NODE.network();
    private Phone alice;
    private Phone bob;

    @BeforeEach
    void register() {
        alice = network.registered("alice");
        bob = network.registered("bob");
    }

    @Test
    void aCancelGoesOutAfterAPrackAndARefusedUpdate() {
        Outgoing invite = alice.invites(bob.identity(), Edits.header("Supported", "100rel"));
        Incoming ringing = bob.receives(INVITE).answersReliably(183);
        Dialog early = alice.dialogOf(Call.acknowledge(183, invite, ringing));
        Outgoing update = early.sends(UPDATE);
        bob.receives(UPDATE).answers(488);
        update.receives(488);

        invite.cancels().receives(200);

        bob.receives(CANCEL).answers(200);
        ringing.answers(487);
        invite.receives(487);
    }

    @Test
    void eachPrackGoesToItsOwnFork() {
        Outgoing invite = alice.invites(bob.identity(), Edits.header("Supported", "100rel"));
        Incoming first = bob.receives(INVITE).answersReliably(183);
        SipResponse ofFirst = invite.receives(183);
        Incoming second = first.anotherFork().answersReliably(180);
        SipResponse ofSecond = invite.receives(180);

        for (SipResponse provisional : List.of(ofSecond, ofFirst)) {
            Outgoing prack = alice.dialogOf(provisional).pracks(provisional);
            assertThat(bob.receives(PRACK).answers(200).request().toTag()).isEqualTo(provisional.toTag());
            prack.receives(200);
        }
        Call.answered(invite, second).callerHangsUp();
    }

    @Test
    void infoAndByePassInAnEarlyDialog() {
        Outgoing invite = alice.invites(bob);
        Incoming ringing = bob.receives(INVITE).answers(180);
        Dialog early = alice.dialogOf(invite.receives(180));

        for (String method : List.of(INFO, BYE)) {
            Outgoing sent = early.sends(method);
            bob.receives(method).answers(200);
            sent.receives(200);
        }
        ringing.answers(487);
        invite.receives(487);
    }

    @Test
    void aReInviteCanBeCancelled() {
        Call call = alice.calls(bob);
        Outgoing reInvite = call.caller().sends(INVITE);
        Incoming pending = call.callee().receives(INVITE).answers(180);
        reInvite.receives(180);

        reInvite.cancels().receives(200);

        bob.receives(CANCEL).answers(200);
        pending.answers(487);
        reInvite.receives(487);
        call.callerHangsUp();
    }

    @Test
    void aForkThatFirstRingsAfterAnothersAnswerIsCancelled() {
        Phone tablet = network.phone(bob.account()).withoutTrying().registered();
        Outgoing invite = alice.invites(bob);
        Incoming late = tablet.receives(INVITE);
        Call call = Call.plain(invite, bob);

        late.answers(180);

        tablet.receives(CANCEL).answers(200);
        late.answers(487).receivesAck();
        call.callerHangsUp();
    }

    @Test
    void a2xxPassesWithoutContactOrExpires() {
        Call call = alice.calls(bob);
        Outgoing reInvite = call.caller().sends(INVITE);
        call.callee().receives(INVITE).answers(200, ok -> ok.without(CONTACT));
        call.caller().acks(reInvite.receives(200), Edits.none());

        Outgoing subscribe = alice.subscribes(bob.identity(), "x-private", Edits.header("Expires", "60"));
        bob.receives("SUBSCRIBE").answers(200, ok -> ok.without("Expires"));

        assertThat(subscribe.receives(200).has("Expires")).isFalse();
        call.callerHangsUp();
    }

    @Test
    void aRequestWithAToTagAndNoSealedRouteIsNotRelayed() {
        Call call = alice.calls(bob);

        assertThat(call.caller()
                        .sends(INFO, info -> info.without(ROUTE).with("Call-ID", "of-no-dialog"))
                        .receivesFinal()
                        .status())
                .isIn(403, 481);

        call.callerHangsUp();
        assertThat(bob.unreadRequests()).isEmpty();
    }

    @Test
    void aChangeOfTransportLeavesOneEntryAndTheRequestUriAlone() {
        Phone carol =
                network.phone(network.subscriber("carol")).over(Transport.TCP).registered();
        Uri contact = carol.contact().withoutParam("transport");
        carol.deregisters();
        carol.usesContact(contact).registers();

        Call call = alice.calls(carol);

        assertThat(call.invite().uri()).isEqualTo(contact);
        assertThat(call.invite().topVia().transport()).isEqualTo("TCP");
        assertThat(call.invite().addresses(RECORD_ROUTE)).singleElement().satisfies(entry -> {
            assertThat(entry.uri().param("transport")).isEqualTo("tcp");
            assertThat(entry.uri().params().list())
                    .extracting(Params.Param::name)
                    .doesNotContain("as", "appname", "proxy", "app_id");
        });
        assertThat(call.answer().addresses(RECORD_ROUTE))
                .singleElement()
                .satisfies(entry -> assertThat(entry.uri().param("transport")).isNull());
        call.calleeHangsUp();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            Contact  | <tel:+12125550000>
            Contact  | <sip:a_b@under_score.invalid>;+sip.instance="<urn:x>"
            Replaces | call@elsewhere;to-tag=1;from-tag=2
            Join     | not what RFC 3911 says
            Event    | ;;;
            Date     | yesterday
            """)
    void whatTheContainerWouldRefuseIsRelayedAsItCame(String name, String value) {
        Outgoing sent = alice.sends(MESSAGE, bob.identity(), Edits.header(name, value));

        assertThat(bob.receives(MESSAGE).answers(200).request().header(name)).isEqualTo(value);
        sent.receives(200);
    }

    @Test
    void aTargetThatItsParserRefusesIsForkedToTwice() {
        Phone tablet = network.phone(bob.account()).open();
        Uri odd = Uri.parse("sip:*21#{x}@under_score.invalid;odd=`");
        bob.deregisters();
        for (Phone device : List.of(bob, tablet)) {
            String instance = ";+sip.instance=\"<urn:uuid:00000000-0000-0000-0000-0000000%05d>\";reg-id=1"
                    .formatted(device.address().getPort());
            device.registers(register ->
                    register.with(CONTACT, odd.bracketed() + instance).with("Supported", "path, outbound"));
        }

        Outgoing invite = alice.invites(bob.identity());

        for (Phone device : List.of(bob, tablet)) {
            assertThat(device.receives(INVITE).answers(486).request().uri()).isEqualTo(odd);
        }
        invite.receives(486);
    }

    @Test
    void theContainersOwnParametersAndHeadersMeanNothing() {
        Outgoing sent = alice.sends(
                MESSAGE,
                bob.identity() + ";org.mobicents.servlet.sip.ApplicationSessionKey=%zz",
                Edits.header(ROUTE, "<sip:" + network.pcscf().hostPort() + ";lr;directive=CONTINUE;proxy=true>"));
        bob.receives(MESSAGE).answers(200, Edits.header("X-Sip-Balancer-InitialRemotePort", "none"));

        SipResponse ok = sent.receives(200);
        assertThat(ok.header("X-Sip-Balancer-InitialRemotePort")).isEqualTo("none");
        assertThat(ok.has("X-Sip-Balancer-InitialRemoteAddr")).isFalse();
    }

    @Test
    void aCalleeThatGarblesWhatItEchoesCanStillBeCancelled() {
        Outgoing invite = alice.invites(bob);
        Incoming ringing = bob.receives(INVITE);
        SipResponse garbled = ringing.request()
                .response(180)
                .withValues(VIA, List.of(ringing.request().header(VIA), "garbled"))
                .with(RECORD_ROUTE, "<garbled");
        bob.sendsRaw(garbled.encode());
        invite.receives(180);

        invite.cancels().receives(200);

        bob.receives(CANCEL).answers(200);
        bob.sendsRaw(garbled.withStatus(487).encode());
        invite.receives(487);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ";branch="})
    void aViaFromBeforeRfc3261WithAnUnknownHostIsProxied(String branch) {
        SipRequest old = alice.request(MESSAGE, bob.identity()).with(VIA, "SIP/2.0/UDP no_such_host.invalid" + branch);
        alice.sendsRaw(old.encode());

        bob.receives(MESSAGE).answers(200);

        alice.receivesPacket(packet ->
                packet.text().startsWith("SIP/2.0 200") && packet.text().contains(old.callId()));
    }

    @Test
    void moreProvisionalResponsesThanTheContainerMayKeepAllPass() {
        Outgoing invite = alice.invites(bob);
        Incoming ringing = bob.receives(INVITE);

        IntStream.range(0, 50).forEach(count -> {
            ringing.answers(182, Edits.header("Subject", "place " + count));
            alice.receivesPacket(packet -> packet.text().contains("Subject: place " + count + "\r\n"));
        });

        Call.answered(invite, ringing).callerHangsUp();
    }
}
