package waypost.pcscf;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.EXPIRES;
import static waypost.sip.HeaderNames.FROM;
import static waypost.sip.HeaderNames.RECORD_ROUTE;
import static waypost.sip.HeaderNames.ROUTE;
import static waypost.sip.HeaderNames.TO;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INFO;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;
import static waypost.sip.Methods.SUBSCRIBE;

import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.server.phone.Call;
import waypost.server.phone.Dialog;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.Uri;
import waypost.testkit.Layout;
import waypost.testkit.Network;
import waypost.testkit.RouteEntries;

/** What a phone that is a party to a call still cannot do with it. */
class DialogGuardIT {
    private final Network network = Layout.ONE_NODE.network();
    private final Phone alice = network.registered("alice");
    private final Phone bob = network.registered("bob");

    @Test
    void aPhoneCannotExtendOrRedirectItsRoute() {
        Call call = alice.calls(bob);
        String elsewhere = "<sip:" + alice.hostPort() + ";lr>";

        call.caller().sends(INFO, info -> info.append(ROUTE, elsewhere)).receives(403);
        call.callee()
                .sends(INFO, info -> info.withValues(ROUTE, List.of(info.header(ROUTE), elsewhere)))
                .receives(403);

        call.callerHangsUp();
        bob.receivesNothingBeforeMarkerFrom(alice);
        alice.receivesNothingBeforeMarkerFrom(bob);
    }

    @Test
    void aRouteMayComeBackInAnotherSpelling() {
        Call call = alice.calls(bob);
        String respelled =
                String.join(" , ", call.caller().routeSet()).replace(";lr", "").replace(">", ";LR=on>");

        call.caller().sends(BYE, Edits.header(ROUTE, respelled));
        call.callee().receives(BYE).answers(200);
        alice.receives(200);
    }

    @Test
    void aRouteWithAnEntryForEachRoleIsStillHonoured() {
        Call call = alice.calls(bob);
        List<String> route = RouteEntries.unfolded(call.caller().routeSet());

        call.caller().sends(BYE, bye -> bye.withValues(ROUTE, route));

        assertThat(route).hasSize(4);
        call.callee().receives(BYE).answers(200);
        alice.receives(200);
    }

    @Test
    void aPhoneCannotTakeARoleOutOfTheNodesEntry() {
        Call call = alice.calls(bob);
        String entry = call.caller().routeSet().get(0);

        call.caller()
                .sends(INFO, Edits.header(ROUTE, entry.replace("roles=pcscf.scscf.scscf.pcscf", "roles=pcscf.scscf")))
                .receives(403);

        call.callerHangsUp();
    }

    @Test
    void neitherPhoneCanWriteTheRecordRoute() {
        Outgoing sent = alice.invites(bob.identity(), Edits.header(RECORD_ROUTE, "<sip:callers-choice.test;lr>"));
        Incoming invite = bob.receives(INVITE).answers(200, Edits.header(RECORD_ROUTE, "<sip:callees-choice.test;lr>"));
        Dialog dialog = sent.isAnswered();

        assertThat(invite.request().values(RECORD_ROUTE)).hasSameSizeAs(dialog.routeSet());
        assertThat(invite.request().toString() + dialog.routeSet()).doesNotContain("choice.test");
        dialog.hangsUpOn(invite.dialog());
    }

    @Test
    void theRemoteTargetIsPutBack() {
        Call call = alice.calls(bob);
        call.caller().sends(BYE, bye -> bye.withUri(Uri.parse("sip:other@" + alice.hostPort())));
        assertThat(call.callee().receives(BYE).answers(200).request().uri()).isEqualTo(bob.contact());
    }

    @Test
    void aPhoneCannotSpeakAsTheOtherParty() {
        Call call = alice.calls(bob);

        call.caller()
                .sends(MESSAGE, own -> own.with(FROM, own.header(TO)).with(TO, own.header(FROM)))
                .receives(403);
        alice.sends(call.callee().request(BYE)).receives(403);
        // The caller's P-CSCF entry, as the network and the callee see it.
        List<String> seen = RouteEntries.unfolded(call.callee().routeSet());
        bob.sends(call.callee().request(BYE).with(ROUTE, seen.get(seen.size() - 1)))
                .receives(403);

        call.calleeHangsUp();
        alice.receivesNothingBeforeMarkerFrom(bob);
    }

    @Test
    void aPhoneThatHasDeregisteredMayOnlyEndItsSubscription() {
        Outgoing subscribe = alice.subscribes(bob.identity(), "conference", Edits.none());
        bob.receives(SUBSCRIBE).answers(200, Edits.header(EXPIRES, "600"));
        subscribe.receives(200);
        alice.deregisters();

        subscribe.dialog().sends(MESSAGE).receives(403);
        subscribe.dialog().sends(SUBSCRIBE, Edits.header(EXPIRES, "0"));
        bob.receives(SUBSCRIBE).answers(200);
    }

    @Test
    void bothPartiesMayChooseTheSameTag() {
        Outgoing sent = alice.invites(bob);
        String tag = sent.request().fromTag();
        Incoming invite = bob.receives(INVITE)
                .answers(200, ok -> ok.with(TO, ok.to().withParam("tag", tag).toString()));
        Dialog dialog = sent.isAnswered();

        invite.dialog()
                .sends(
                        BYE,
                        bye -> bye.with(FROM, bye.from().withParam("tag", tag).toString()));
        dialog.receives(BYE).answers(200);
        bob.receives(200);
    }
}
