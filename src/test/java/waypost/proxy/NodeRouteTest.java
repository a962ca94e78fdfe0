package waypost.proxy;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.HeaderNames.RECORD_ROUTE;
import static waypost.sip.HeaderNames.ROUTE;

import java.util.List;
import org.junit.jupiter.api.Test;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

class NodeRouteTest {
    private static final String TO_PHONE = "<sip:pcscf@127.0.0.1:5060;transport=tcp;lr;d=A>";
    private static final String SCSCF = "<sip:scscf@127.0.0.1:5060;lr;d=B>";
    private static final String PCSCF = "<sip:pcscf@127.0.0.1:5060;lr;d=C>";
    private static final String OTHER = "<sip:scscf@10.0.0.1:5060;lr;d=D>";
    private static final String FOLDED =
            "<sip:pcscf@127.0.0.1:5060;transport=tcp;lr;d=A;d.1=B;d.2=C;roles=pcscf.scscf.pcscf>";

    private final NodeRoute route = new Rig().node.route();

    private static SipRequest with(String header, String... entries) {
        return Rig.invite().withValues(header, List.of(entries));
    }

    @Test
    void onePassIsOneEntryThatUnfoldsToWhatTheRolesWrote() {
        SipRequest sent = route.fold(with(RECORD_ROUTE, TO_PHONE, SCSCF, PCSCF, OTHER));
        SipRequest bye = with(ROUTE, FOLDED, OTHER);

        assertThat(sent.values(RECORD_ROUTE)).containsExactly(FOLDED, OTHER);
        assertThat(route.unfoldRoute(bye, bye.nextHop()).values(ROUTE)).containsExactly(TO_PHONE, SCSCF, PCSCF, OTHER);
    }

    @Test
    void theCallerGetsTheEntryOfTheRoleNearestToIt() {
        SipResponse ok = with(RECORD_ROUTE, OTHER, PCSCF, SCSCF, TO_PHONE).response(200);

        assertThat(route.fold(ok).values(RECORD_ROUTE)).containsExactly(OTHER, FOLDED);
    }

    @Test
    void anEarlierPassAndTheThigKeepTheirOwnEntries() {
        String thig = "<sip:thig@127.0.0.1:5060;lr>";

        assertThat(route.fold(with(RECORD_ROUTE, SCSCF, FOLDED)).values(RECORD_ROUTE))
                .containsExactly("<sip:scscf@127.0.0.1:5060;lr;d=B;roles=scscf>", FOLDED);
        assertThat(route.fold(with(RECORD_ROUTE, SCSCF, thig)).values(RECORD_ROUTE))
                .endsWith(thig);
        assertThat(route.isRecordedIn(with(RECORD_ROUTE, FOLDED))).isFalse();
    }

    @Test
    void onlyTheEchoOfThisPassIsUnfoldedHoweverItIsSpelled() {
        String later = "<sip:scscf@127.0.0.1:5060;lr;d=E;roles=scscf>";
        String respelled = "<sip:pcscf@127.0.0.1:5060;roles=pcscf.scscf.pcscf;d.2=C;d.1=B;d=A;lr=on;transport=TCP>";
        SipResponse ok = with(RECORD_ROUTE, later, respelled).response(200);

        assertThat(route.unfoldEcho(ok, with(ROUTE, FOLDED).nextHop()).values(RECORD_ROUTE))
                .containsExactly(later, TO_PHONE, SCSCF, PCSCF);
    }

    @Test
    void theEntriesOfAnEarlierReleaseAreLeftAsTheyAre() {
        SipRequest bye = with(ROUTE, PCSCF, SCSCF);

        assertThat(route.unfoldRoute(bye, bye.nextHop())).isSameAs(bye);
    }

    @Test
    void aForgedListOfRolesNamesAtMostTenAndOnlyThisNode() {
        SipRequest forged = with(ROUTE, "<sip:pcscf@127.0.0.1:5060;lr;roles=" + "scscf.".repeat(500) + "x>");

        assertThat(route.unfoldRoute(forged, forged.nextHop()).addresses(ROUTE))
                .hasSizeLessThanOrEqualTo(10)
                .allSatisfy(entry -> assertThat(entry.uri().host()).isEqualTo("127.0.0.1"));
    }

    @Test
    void theLastRoleIsKnownWithoutUnfolding() {
        assertThat(NodeRoute.lastRoleOf(Uri.parse("sip:scscf@h;roles=scscf.pcscf")))
                .isEqualTo(RoleName.PCSCF);
        assertThat(NodeRoute.lastRoleOf(Uri.parse("sip:scscf@h"))).isEqualTo(RoleName.SCSCF);
    }
}
