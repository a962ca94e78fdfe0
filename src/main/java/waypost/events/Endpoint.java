package waypost.events;

import java.time.Clock;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import waypost.net.Refusal;
import waypost.net.Scheduler;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.sip.HeaderNames;
import waypost.sip.HostPort;
import waypost.sip.SipMessage;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** A role's place on its node, from which it answers SUBSCRIBEs and sends NOTIFYs. */
final class Endpoint {
    private static final Logger LOG = LoggerFactory.getLogger(Endpoint.class);

    private final Node node;
    private final RoleName role;
    private final Clock clock;
    private final String contact;

    Endpoint(Node node, RoleName role, Clock clock) {
        this.node = node;
        this.role = role;
        this.clock = clock;
        this.contact = node.uri(role).withoutParam("lr").bracketed();
    }

    Clock clock() {
        return clock;
    }

    Scheduler scheduler() {
        return node.scheduler();
    }

    HostPort address() {
        return node.uri(role).hostPort();
    }

    /** Adds what each 200 and NOTIFY carries. Contact also tells a subscriber that another node has taken over. */
    <M extends SipMessage<M>> M signed(M message, Terms terms) {
        M withContact = message.append(HeaderNames.CONTACT, contact);
        return terms.required().isEmpty() ? withContact : withContact.append(HeaderNames.REQUIRE, terms.required());
    }

    /** An S-CSCF that died with its node is replaced by the one here, which can open the same sealed entry. */
    Dialog rerouted(Saved saved) {
        if (saved.home().equals(address())) {
            return saved.dialog();
        }
        return saved.dialog()
                .withRoutes(uri -> RoleName.of(uri) == RoleName.SCSCF
                                && node.runs(RoleName.SCSCF)
                                && uri.hostPort().equals(saved.home())
                        ? uri.withHostPort(address())
                        : uri);
    }

    void send(SipRequest request, Consumer<SipResponse> outcome) {
        node.send(role, request, outcome);
    }

    void note(Subscription subscription, String sentence) {
        node.trace().decision(subscription.callId(), node.lane(role), sentence);
    }

    /** Goes on, on the SIP thread, when work that no request waits for is done. */
    <T> void whenDone(CompletableFuture<T> result, Consumer<T> next, Runnable failed) {
        Futures.whenDone(result, scheduler(), next, failure -> {
            if (!(failure instanceof Refusal)) {
                LOG.error("Work on a subscription failed", failure);
            }
            failed.run();
        });
    }
}
