package waypost.pcscf;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.ALLOW;
import static waypost.sip.HeaderNames.CALL_ID;
import static waypost.sip.HeaderNames.FROM;
import static waypost.sip.HeaderNames.PATH;
import static waypost.sip.HeaderNames.PRIVACY;
import static waypost.sip.HeaderNames.PROXY_REQUIRE;
import static waypost.sip.HeaderNames.P_ASSERTED_IDENTITY;
import static waypost.sip.HeaderNames.P_CALLED_PARTY_ID;
import static waypost.sip.HeaderNames.P_CHARGING_VECTOR;
import static waypost.sip.HeaderNames.P_MEDIA_AUTHORIZATION;
import static waypost.sip.HeaderNames.P_PREFERRED_IDENTITY;
import static waypost.sip.HeaderNames.P_SERVED_USER;
import static waypost.sip.HeaderNames.P_VISITED_NETWORK_ID;
import static waypost.sip.HeaderNames.ROUTE;
import static waypost.sip.HeaderNames.SERVICE_ROUTE;
import static waypost.sip.HeaderNames.TO;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;
import static waypost.sip.Methods.OPTIONS;

import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.testkit.Layout;
import waypost.testkit.Network;

class IdentityIT {
    private static final String ANONYMOUS = "\"Anonymous\" <sip:anonymous@anonymous.invalid>;tag=hidden";

    private final Network network = Layout.ONE_NODE.network();
    private final Phone alice = network.registered("alice");
    private final Phone bob = network.registered("bob");

    @Test
    void privacyWithholdsTheCallersIdentity() {
        Outgoing sent = alice.invites(
                bob.identity(), invite -> invite.with(FROM, ANONYMOUS).with(PRIVACY, "header; id"));
        Call call = Call.plain(sent, bob);

        assertThat(call.invite().has(P_ASSERTED_IDENTITY)).isFalse();
        assertThat(call.answer().header(P_ASSERTED_IDENTITY)).contains(bob.identity());
        call.calleeHangsUp();
    }

    @Test
    void privacyWithholdsTheCalleesIdentity() {
        Outgoing sent = alice.invites(bob);
        Incoming invite = bob.receives(INVITE).answers(180, Edits.header(PRIVACY, "id"));

        assertThat(invite.request().header(P_ASSERTED_IDENTITY)).contains(alice.identity());
        assertThat(sent.receives(180).has(P_ASSERTED_IDENTITY)).isFalse();
        invite.answers(486);
        sent.receives(486);
    }

    @Test
    void usersWhoShareAFlowAreToldApart() {
        Account carol = network.subscriber("carol");
        SipRequest register = alice.registration()
                .request()
                .with(FROM, "<" + carol.uri() + ">;tag=c")
                .with(TO, carol.uri().bracketed())
                .with(CALL_ID, Tokens.callId());
        SipResponse challenge = alice.sends(register).receives(401);
        alice.sends(network.phone(carol).open().registration().answering(register, challenge))
                .receives(200);

        assertThat(assertedFor(Edits.none())).contains(alice.identity());
        assertThat(assertedFor(Edits.header(FROM, "<" + carol.uri() + ">;tag=1")))
                .contains(carol.user());
        assertThat(assertedFor(message -> message.with(FROM, ANONYMOUS)
                        .with(P_PREFERRED_IDENTITY, carol.uri().bracketed())))
                .contains(carol.user());
        alice.sends(MESSAGE, bob.identity(), message -> message.with(FROM, ANONYMOUS))
                .receives(403);

        alice.deregisters();
        alice.messages(bob.identity(), "gone").receives(403);
        alice.sends(alice.request(MESSAGE, bob.identity()).without(ROUTE).with(FROM, ANONYMOUS));
        assertThat(bob.receives(MESSAGE).answers(200).request().header(P_ASSERTED_IDENTITY))
                .contains(carol.user());
    }

    @Test
    void whatOnlyTheNetworkMaySayIsTakenOutInBothDirections() {
        Outgoing sent = alice.sends(MESSAGE, bob.identity(), IdentityIT::forged);
        SipRequest arrived =
                bob.receives(MESSAGE).answers(200, IdentityIT::forged).request();

        assertThat(arrived.toString() + sent.receives(200)).doesNotContain("forged", P_CHARGING_VECTOR);
    }

    @ParameterizedTest
    @ValueSource(strings = {"sip:%s", "sip:ims.test"})
    void optionsForTheNodeItselfGets200FromAnyone(String target) {
        Phone stranger = network.phone(network.newAccount("stranger")).open();
        SipResponse answer = stranger.sends(
                        OPTIONS, target.formatted(network.pcscf().hostPort()), Edits.none())
                .receives(200);
        assertThat(answer.values(ALLOW)).contains(INVITE);
    }

    @Test
    void anUnknownProxyRequireGets420() {
        Outgoing sent = alice.invites(bob.identity(), Edits.header(PROXY_REQUIRE, "privacy, teleport"));
        assertThat(sent.receives(420).header("Unsupported")).isEqualTo("teleport");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"urn:service:sos", "URN:Service:SOS.fire", "tel:112;phone-context=ims.test", "sip:9-1-1@ims.test"
            })
    void anEmergencyCallWithNoRouteGets380WhetherRegisteredOrNot(String dialled) {
        for (Phone phone :
                List.of(alice, network.phone(network.newAccount("stranger")).open())) {
            SipResponse answer = phone.invites(dialled).receives(380);
            assertThat(answer.mediaType()).isEqualTo("application/3gpp-ims+xml");
            assertThat(answer.bodyText()).contains("<type>emergency</type>");
        }
    }

    private String assertedFor(UnaryOperator<SipRequest> edit) {
        Outgoing sent =
                alice.sends(edit.apply(alice.request(MESSAGE, bob.identity()).without(ROUTE)));
        SipRequest arrived = bob.receives(MESSAGE).answers(200).request();
        sent.receives(200);
        return arrived.header(P_ASSERTED_IDENTITY);
    }

    private static <M extends SipMessage<M>> M forged(M message) {
        M forged = message.with("P-Access-Network-Info", "forged;network-provided");
        for (String name : List.of(
                P_ASSERTED_IDENTITY,
                P_PREFERRED_IDENTITY,
                P_SERVED_USER,
                P_CHARGING_VECTOR,
                P_VISITED_NETWORK_ID,
                P_MEDIA_AUTHORIZATION,
                P_CALLED_PARTY_ID,
                PATH,
                SERVICE_ROUTE,
                "P-Asserted-Service",
                "Remote-Party-ID")) {
            forged = forged.with(name, "<sip:forged@ims.test>");
        }
        return forged;
    }
}
