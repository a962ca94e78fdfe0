package waypost.routing;

import java.time.Duration;
import waypost.proxy.Fork;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sip.Methods;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.Tokens;
import waypost.sip.Uri;

/**
 * Tells a dead S-CSCF from a slow callee. Only an INVITE gets a 100, so for another request that is late the S-CSCF is
 * asked, with an OPTIONS, whether it lives.
 */
public final class SilenceWatch {
    private static final Duration TRANSACTION_TIMEOUT = Duration.ofSeconds(32);
    private static final int PROBE_FRACTION = 4;

    private final Node node;
    private final RoleName prober;
    private final Uri server;
    private boolean answeredProbe;

    public SilenceWatch(Node node, RoleName prober, Uri server) {
        this.prober = prober;
        this.node = node;
        this.server = server;
    }

    /** Makes the fork fail with 408 if the server gives no sign of life in this time. */
    public void start(Fork fork, Duration patience) {
        fork.giveUpAfter(patience);
        if (!fork.request().is(Methods.INVITE) && !fork.wasReached()) {
            node.scheduler().after(patience.dividedBy(PROBE_FRACTION), () -> probe(fork));
        }
    }

    /** Whether the fork has ended because the server is dead. */
    public boolean foundSilent(Fork fork) {
        return fork.failedLocally() && !fork.wasReached() && !answeredProbe;
    }

    private void probe(Fork late) {
        if (late.wasReached() || late.failedLocally()) {
            return;
        }
        Uri target = server.withoutParam("lr");
        NameAddress self = NameAddress.of(node.uri(prober).withoutParam("lr")).withParam("tag", Tokens.tag());
        SipRequest options = SipRequest.of(Methods.OPTIONS, target, self, NameAddress.of(target), Tokens.callId(), 1);
        node.originate(
                prober,
                options,
                response -> {},
                hop -> hop.forward(options, (response, fork) -> {
                    if (fork.wasReached()) {
                        answeredProbe = true;
                        late.giveUpAfter(TRANSACTION_TIMEOUT);
                    }
                    hop.respond(response);
                }));
    }
}
