package waypost.apps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import waypost.net.Locator;
import waypost.net.Refusal;
import waypost.net.Transport;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

class ApplicationsTest {
    private static final InetSocketAddress CONTAINER = new InetSocketAddress("127.0.0.1", 40_000);
    private static final InetSocketAddress ELSEWHERE = new InetSocketAddress("192.0.2.9", 5060);
    private static final Uri NAME = Uri.parse("sip:My.App@apps.ims.test");

    private final Applications applications = new Applications("ims.test");
    private final Locator locator = applications.ahead(uri ->
            CompletableFuture.completedFuture(List.of(new Locator.Target(Transport.UDP, ELSEWHERE, uri.host()))));

    private void deploy() {
        applications.put(new Deployment("my.war", "My.App", CONTAINER, "", List.of("main"), 0, () -> 0));
    }

    private InetSocketAddress addressOf(String uri) {
        return locator.locate(Uri.parse(uri)).join().get(0).address();
    }

    @Test
    void theNamesAreTheNodesOwnOnlyIfItHasAWar() {
        assertThat(addressOf(NAME.toString())).isEqualTo(ELSEWHERE);

        deploy();

        assertThat(addressOf("sip:My.App@APPS.ims.test:5070;transport=tcp")).isEqualTo(CONTAINER);
        assertThat(addressOf("sip:anyone@my-app.apps.ims.test:1")).isEqualTo(CONTAINER);
        assertThat(addressOf("sip:My.App@webapps.ims.test")).isEqualTo(ELSEWHERE);
        assertThatThrownBy(() -> addressOf("sip:other@apps.ims.test")).hasMessageContaining("No WAR on this node");
    }

    @Test
    void longNamesGetDistinctHostsThatDnsWouldAllow() {
        String name = "org.example.".repeat(6);

        assertThat(applications.hostOf(name + "One"))
                .matches("[a-z0-9-]{63}\\.apps\\.ims\\.test")
                .isNotEqualTo(applications.hostOf(name + "Two"));
    }

    @Test
    void aRequestWaitsWhileTheWarsStart() {
        CompletableFuture<Void> deployed = new CompletableFuture<>();
        applications.expect(deployed);
        CompletableFuture<List<Locator.Target>> early = locator.locate(NAME);

        deploy();
        deployed.complete(null);

        assertThat(early.join().get(0).address()).isEqualTo(CONTAINER);
    }

    @Test
    void aRequestWaitsForItsOwnWarAndNotForALaterOne() {
        applications.expect(new CompletableFuture<>());
        applications.put(Deployment.starting("my.war", "My.App", CONTAINER, () -> 0));
        CompletableFuture<List<Locator.Target>> early = locator.locate(NAME);
        assertThat(early).isNotDone();

        deploy();

        assertThat(early).isCompleted();
        assertThat(locator.locate(NAME)).isCompleted();
        assertThat(locator.locate(Uri.parse("sip:later@apps.ims.test"))).isNotDone();
    }

    @Test
    void onlyTheScscfsOwnChoiceIsAdmitted() {
        deploy();
        NameAddress user = NameAddress.parse("<sip:bob@ims.test>");
        SipRequest byPath = SipRequest.of("INVITE", user.uri(), user, user, "call", 1)
                .append("Route", NAME.bracketed())
                .append("Route", "<sip:scscf@ims.test;lr;orig>");
        SipRequest byCriterion = byPath.with("P-Served-User", user.toString());
        InetSocketAddress wildcard = new InetSocketAddress("0.0.0.0", CONTAINER.getPort());

        assertThatCode(() -> applications.admit(byCriterion, CONTAINER, true)).doesNotThrowAnyException();
        assertThatThrownBy(() -> applications.admit(byCriterion, CONTAINER, false))
                .isInstanceOf(Refusal.class);
        assertThatThrownBy(() -> applications.admit(byPath, CONTAINER, true)).isInstanceOf(Refusal.class);
        assertThatThrownBy(() -> applications.admit(byPath, wildcard, true)).isInstanceOf(Refusal.class);
    }
}
