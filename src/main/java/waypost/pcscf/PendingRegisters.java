package waypost.pcscf;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import waypost.net.Flow;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.Params;
import waypost.sip.SipRequest;

/**
 * The REGISTERs that have no response yet, by flow. A 200 passes the I-CSCF and waits here for the database, so the
 * NOTIFY that it caused would overtake it, and tell a phone of a change that it does not yet know to be its own.
 */
final class PendingRegisters {
    private final Map<Flow, CompletableFuture<Boolean>> latest = new HashMap<>();

    void add(Hop register, Flow flow) {
        CompletableFuture<Boolean> answered = new CompletableFuture<>();
        latest.put(flow, answered);
        register.onResponse(response -> {
            if (response.isFinal()) {
                latest.remove(flow, answered);
                answered.complete(true);
            }
            return response;
        });
    }

    /** Goes on with a request for a phone: at once, unless it is a NOTIFY of the reg event that must wait its turn. */
    void inOrder(Hop hop, Flow flow, Runnable next) {
        CompletableFuture<Boolean> answered = latest.get(flow);
        if (answered != null && hop.request().is(Methods.NOTIFY) && isRegEvent(hop.request())) {
            hop.await(answered, done -> next.run());
        } else {
            next.run();
        }
    }

    private static boolean isRegEvent(SipRequest notify) {
        return Params.parse(Objects.requireNonNullElse(notify.header(HeaderNames.EVENT), ""))
                .has("reg");
    }
}
