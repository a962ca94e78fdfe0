package waypost.proxy;

import java.util.Objects;
import waypost.net.Addresses;
import waypost.net.Flow;
import waypost.trace.Lane;

/** Names a neighbour for the trace. */
final class Lanes {
    private Lanes() {}

    static Lane of(Origin peer, Flow flow) {
        String address = Addresses.hostPort(flow.remote()).toString();
        return switch (peer.kind()) {
            case ACCESS -> new Lane(Lane.Kind.PHONE, "Phone", address);
            case NETWORK -> new Lane(Lane.Kind.NODE, "Node", address);
            case APPLICATION_SERVER ->
                new Lane(Lane.Kind.APPLICATION_SERVER, Objects.requireNonNullElse(peer.application(), "AS"), address);
            case PARTNER, UNTRUSTED -> new Lane(Lane.Kind.NETWORK, peer.network(), address);
        };
    }
}
