package waypost.flows;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.P_ASSERTED_IDENTITY;
import static waypost.sip.HeaderNames.P_CALLED_PARTY_ID;
import static waypost.sip.HeaderNames.P_MEDIA_AUTHORIZATION;
import static waypost.sip.HeaderNames.P_PREFERRED_IDENTITY;
import static waypost.sip.HeaderNames.RECORD_ROUTE;
import static waypost.sip.HeaderNames.ROUTE;
import static waypost.sip.HeaderNames.VIA;
import static waypost.sip.Methods.INVITE;

import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.net.Transport;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Loss;
import waypost.server.phone.Offers;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.Header;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Via;
import waypost.testkit.Certificates;
import waypost.testkit.Layout;

class CallFlowIT extends OnBothLayouts {
    @Test
    void thePreconditionCallCarriesEveryIdentityAndRoutingHeader() {
        String dialled = bob.identity() + ";x-dialled=1";
        Outgoing sent = Call.offerPreconditions(
                alice, dialled, Edits.header(P_PREFERRED_IDENTITY, "<" + alice.identity() + ">"));
        sent.receives(100);
        Call call = Call.withPreconditions(alice, sent, bob);

        SipRequest invite = call.invite();
        assertThat(invite.uri()).isEqualTo(bob.contact());
        assertThat(uris(invite, P_ASSERTED_IDENTITY)).isEqualTo(alice.account().publicIds());
        assertThat(uris(invite, P_CALLED_PARTY_ID)).containsExactly(dialled);
        assertThat(hops(invite, RECORD_ROUTE)).containsExactly(pcscf(), scscf(), scscf(), pcscf());
        assertThat(invite.values(RECORD_ROUTE)).hasSize(layout == Layout.ONE_NODE ? 1 : 4);
        assertThat(invite.header(P_MEDIA_AUTHORIZATION)).matches("\\p{XDigit}+");
        assertThat(invite.bodyText()).isEqualTo(sent.request().bodyText());
        assertThat(invite.headers())
                .map(Header::name)
                .doesNotContain(ROUTE, P_PREFERRED_IDENTITY, HeaderNames.P_SERVED_USER, HeaderNames.P_CHARGING_VECTOR);

        SipResponse progress = sent.responses().stream()
                .filter(response -> response.status() == 183)
                .findFirst()
                .orElseThrow();
        assertThat(progress.header(P_MEDIA_AUTHORIZATION))
                .matches("\\p{XDigit}+")
                .isNotEqualTo(invite.header(P_MEDIA_AUTHORIZATION));
        assertThat(List.of(progress, call.answer())).allSatisfy(response -> {
            assertThat(uris(response, P_ASSERTED_IDENTITY))
                    .isEqualTo(bob.account().publicIds());
            assertThat(hops(response, RECORD_ROUTE)).containsExactly(pcscf(), scscf(), scscf(), pcscf());
            assertThat(response.values(VIA)).hasSize(1);
        });
        call.callerHangsUp();
    }

    @Test
    void viaGrowsByOneEntryForEachNodeCrossed() {
        Call call = alice.calls(bob);
        SipRequest bye = call.callerHangsUp();

        HostPort p = network.pcscf().hostPort();
        HostPort s = network.scscf().hostPort();
        if (layout == Layout.ONE_NODE) {
            assertThat(senders(call.invite())).containsExactly(p, alice.hostPort());
            assertThat(senders(bye)).containsExactly(p, alice.hostPort());
        } else {
            assertThat(senders(call.invite()))
                    .containsExactly(p, s, network.icscf().hostPort(), s, p, alice.hostPort());
            // The I-CSCF did not record-route, so the two S-CSCF roles now meet inside their node.
            assertThat(senders(bye)).containsExactly(p, s, p, alice.hostPort());
        }
        assertThat(call.invite().header(HeaderNames.MAX_FORWARDS)).isEqualTo("65");
    }

    @Test
    void aPlainCallIsEndedByTheCallee() {
        SipRequest bye = alice.calls(bob).calleeHangsUp();

        assertThat(bye.uri()).isEqualTo(alice.contact());
        assertThat(bye.has(ROUTE)).isFalse();
    }

    @Test
    void aNumberReachesTheSameUserAndMayBeThePreferredIdentity() {
        Call call = Call.plain(
                alice.invites(number(bob), Edits.header(P_PREFERRED_IDENTITY, "<" + number(alice) + ">")), bob);

        assertThat(uris(call.invite(), P_CALLED_PARTY_ID)).containsExactly(number(bob));
        assertThat(uris(call.invite(), P_ASSERTED_IDENTITY)).contains(number(alice));
        call.callerHangsUp();
    }

    @Test
    void theOfferMayComeInThe200() {
        Outgoing sent = alice.invites(bob.identity(), Edits.noBody());
        Incoming invite = bob.receives(INVITE).answers(200);
        SipResponse offer = sent.receives(200);
        SipRequest ack = sent.dialog().acks(offer, Edits.sdp(Offers.audio(alice)));

        assertThat(invite.request().hasBody()).isFalse();
        assertThat(offer.bodyText()).contains("m=audio");
        assertThat(invite.receivesAck().bodyText()).isEqualTo(ack.bodyText());
        sent.dialog().hangsUpOn(invite.dialog());
    }

    @Test
    void phonesOnTcpTlsAndUdpCallEachOther() {
        Phone tcp = network.phone(network.subscriber("tcp")).over(Transport.TCP).registered();
        Phone tls = Certificates.of(network.pcscf())
                .attach(network.phone(network.subscriber("tls")))
                .registered();

        tcp.callsWithPreconditions(tls).calleeHangsUp();
        tls.callsWithPreconditions(alice).calleeHangsUp();
        SipRequest bye = alice.callsWithPreconditions(tcp).callerHangsUp();

        assertThat(bye.topVia().transport()).isEqualTo("TCP");
        assertThat(tls.packets()).allMatch(packet -> packet.transport() == Transport.TLS);
    }

    @Test
    void aUserCanCallTheirOwnIdentity() {
        Call call = alice.calls(alice);

        assertThat(call.callerHangsUp().callId()).isEqualTo(call.callId());
    }

    @Test
    void thePreconditionCallCompletesUnderLossAndDuplicates() {
        Loss atAlice = new Loss(11, 0.05, 0.05);
        Loss atBob = new Loss(12, 0.05, 0.05);
        alice.suffers(atAlice);
        bob.suffers(atBob);

        while (atAlice.drops() < 4 || atBob.drops() < 4) {
            alice.callsWithPreconditions(bob).calleeHangsUp();
        }

        bob.receivesNothingBeforeMarkerFrom(alice);
        alice.receivesNothingBeforeMarkerFrom(bob);
    }

    private static List<HostPort> senders(SipRequest request) {
        return request.values(VIA).stream().map(via -> Via.parse(via).sentBy()).toList();
    }
}
