package waypost.pcscf;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.PATH;
import static waypost.sip.HeaderNames.P_ASSERTED_IDENTITY;
import static waypost.sip.HeaderNames.ROUTE;
import static waypost.sip.HeaderNames.SERVICE_ROUTE;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.PRACK;

import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.server.phone.Call;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.Params;
import waypost.sip.SipResponse;
import waypost.testkit.Layout;
import waypost.testkit.Network;

/** The routes that clients make of what their registration gave them. */
class PreloadedRouteIT {

    private final Network network = Layout.ONE_NODE.network();
    private final Phone bob = network.registered("bob");
    private final Phone alice = network.phone(network.subscriber("alice")).open();
    private final SipResponse registered = alice.registers();
    private final String bare =
            registered.address(SERVICE_ROUTE).uri().withParams(Params.NONE).bracketed();

    @Test
    void theServiceRouteMayLackItsParametersOrBeFollowedByThePath() {
        for (String route : List.of(bare, registered.header(SERVICE_ROUTE) + ", " + registered.header(PATH))) {
            Call call = Call.plain(alice.invites(bob.identity(), Edits.header(ROUTE, route)), bob);

            assertThat(call.invite().values(P_ASSERTED_IDENTITY))
                    .as("added by the originating S-CSCF")
                    .hasSize(2);
            call.callerHangsUp();
        }
        alice.invites(bob.identity(), Edits.header(ROUTE, bare + ", <sip:" + bob.hostPort() + ";lr>"))
                .receives(403);
    }

    @Test
    void aRequestOfADialogThatTakesTheServiceRouteIsPutOnTheDialogsRoute() {
        Outgoing sent = alice.invites(bob);
        Incoming invite = bob.receives(INVITE).answersReliably(183);
        SipResponse progress = sent.receives(183);

        sent.dialog()
                .pracks(progress, Edits.header(ROUTE, "<sip:" + bob.hostPort() + ";lr>"))
                .receives(403);
        Outgoing prack = sent.dialog().pracks(progress, Edits.header(ROUTE, registered.header(SERVICE_ROUTE)));
        invite.dialog().receives(PRACK).answers(200);
        prack.receives(200);

        Call call = Call.answered(sent, invite);
        network.registered("mallory")
                .sends(call.callee().request(BYE).without(ROUTE))
                .receives(481);
        Outgoing bye = call.callee()
                .sends(
                        BYE,
                        request -> request.withValues(ROUTE, bob.registration().serviceRoute()));
        call.caller().receives(BYE).answers(200);
        bye.receives(200);
    }
}
