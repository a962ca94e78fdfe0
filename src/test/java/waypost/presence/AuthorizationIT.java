package waypost.presence;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.presence.PresenceAlone.setRules;
import static waypost.presence.PresenceAlone.user;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.server.launch.AdminApi;
import waypost.sip.SipRequest;

class AuthorizationIT {
    private final Client alice = user("alice");
    private final Client bob = user("bob");
    private final AdminApi api = PresenceAlone.node().api();

    private String forBob(String handling, String transformations) {
        return Samples.rule("bob", "<identity><one id='" + bob.uri() + "'/></identity>", handling, transformations);
    }

    @Test
    void eachChangeOfTheRulesReachesALiveSubscription() {
        String offline = alice.watches(alice).sees();
        alice.publishes("open", "secret");
        Watching watching = bob.watches(alice);
        assertThat(watching.notified("pending").hasBody()).isFalse();

        setRules(alice, forBob("allow", Samples.EVERYTHING));
        assertThat(watching.sees()).contains("open", "secret", "busy");

        setRules(alice, forBob("allow", "<pr:provide-services><pr:all-services/></pr:provide-services>"));
        assertThat(watching.sees()).contains("open").doesNotContain("secret", "busy", "mine");

        setRules(alice, forBob("polite-block", Samples.EVERYTHING));
        assertThat(watching.sees()).isEqualTo(offline);

        setRules(alice, forBob("confirm", Samples.EVERYTHING));
        assertThat(watching.notified("pending").hasBody()).isFalse();

        setRules(alice, forBob("block", Samples.EVERYTHING));
        assertThat(watching.notified("terminated;reason=rejected").hasBody()).isFalse();
        bob.gets(403, bob.request("SUBSCRIBE", alice.uri(), "presence"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"confirm", "polite-block", "allow"})
    void aChangeThatAWatcherMayNotSeeCausesNoNotify(String handling) {
        alice.publishes("open", "one");
        setRules(alice, forBob(handling, "<pr:provide-services><pr:all-services/></pr:provide-services>"));
        Watching watching = bob.watches(alice);
        watching.notified("");
        Watching own = alice.watches(alice);
        own.sees();

        alice.publishes("open", "two");
        assertThat(own.sees()).contains("two");

        watching.refreshes(0).receives(200);
        assertThat(watching.notified("terminated").bodyText()).doesNotContain("two");
    }

    @Test
    void aRuleStopsApplyingWhenItsTimeIsUp() {
        String validity = "<validity><from>2020-01-01T00:00:00Z</from><until>"
                + Instant.now().plusSeconds(3) + "</until></validity>";
        Watching watching = bob.watches(alice);
        watching.notified("pending");

        setRules(alice, Samples.rule("for-now", validity, "allow", Samples.EVERYTHING));

        watching.notified("active");
        watching.notified("pending");
    }

    @Test
    void anAdminsBlockOverrulesARuleThatAllowsEveryone() {
        setRules(alice, Samples.rule("all", "<identity><many/></identity>", "allow", Samples.EVERYTHING));
        Watching watching = bob.watches(alice);
        watching.sees();

        alice.decides("block", bob, api);

        watching.notified("terminated;reason=rejected");
        user("carol").watches(alice).sees();
        XcapClient xcap = XcapClient.assertedAs(alice.uri(), PresenceAlone.node());
        assertThat(xcap.get(xcap.path("pres-rules")).body()).contains("<except id=\"" + bob.uri() + "\"/>");
    }

    @Test
    void aWatcherIsWhoTheNetworkSaysAndMayStayAnonymous() {
        bob.isAllowedBy(alice, api);
        SipRequest subscribe = bob.request("SUBSCRIBE", alice.uri(), "presence");

        bob.subscribes(subscribe.without("P-Asserted-Identity")).notified("pending");
        bob.subscribes(bob.request("SUBSCRIBE", alice.uri(), "presence").with("Privacy", "id"))
                .notified("pending");

        assertThat(WatcherInfo.next(alice.watchesWatchersOf(alice)).watchers())
                .hasSize(2)
                .containsOnly("sip:anonymous@anonymous.invalid pending subscribe");
    }
}
