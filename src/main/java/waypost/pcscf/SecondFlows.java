package waypost.pcscf;

import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.keys.Signer;
import waypost.net.Flow;
import waypost.net.Transport;
import waypost.pcscf.registration.Registration;
import waypost.pcscf.registration.Registry;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/**
 * Ties a request to a registration that was made over the other of UDP and TCP, since a phone changes transport by the
 * size of each request (RFC 3261 18.1.1). The address alone proves nothing: others share it behind a NAT.
 */
final class SecondFlows {

    private static final String PARAMETER = "flow";

    private final Registry registry;
    private final Signer signer;
    private final @Nullable ProxyAuthenticator authenticator;

    /** {@code authenticator} is null where passwords cannot be checked. */
    SecondFlows(Registry registry, Signer signer, @Nullable ProxyAuthenticator authenticator) {
        this.registry = registry;
        this.signer = signer;
        this.authenticator = authenticator;
    }

    /** Whether two flows join the same address to the same port of ours, one by UDP and the other by TCP. */
    static boolean isBeside(Flow registered, Flow arrival) {
        return other(registered.transport()) == arrival.transport()
                && registered.localPort() == arrival.localPort()
                && registered.remote().getAddress().equals(arrival.remote().getAddress());
    }

    /** The 200 to a REGISTER, with a seal in its Service-Route that the phone's requests bring back. */
    SipResponse sealed(SipResponse success, Registration registration) {
        List<NameAddress> route = success.addresses(HeaderNames.SERVICE_ROUTE);
        if (route.isEmpty()
                || other(registration.flow().transport()) == null
                || !registration.security().isEmpty()) {
            return success;
        }
        route.set(0, route.get(0).withUri(route.get(0).uri().withParam(PARAMETER, signer.seal(registration.id(), ""))));
        return success.withAddresses(HeaderNames.SERVICE_ROUTE, route);
    }

    /** The registered flow that the request's source port or its sealed Service-Route proves, or else its own. */
    Flow registeredFlowOf(Hop hop, Flow arrival) {
        Transport other = other(arrival.transport());
        if (other == null || registry.hasAny(arrival)) {
            return arrival;
        }
        Flow samePort = new Flow(other, arrival.localPort(), arrival.remote());
        if (registry.hasAny(samePort)) {
            return samePort;
        }
        return Stream.concat(
                        Stream.ofNullable(hop.route()),
                        hop.request().addresses(HeaderNames.ROUTE).stream().map(NameAddress::uri))
                .map(entry -> registry.get(signer.open(entry.param(PARAMETER), "")))
                .filter(Objects::nonNull)
                .map(Registration::flow)
                .filter(registered -> isBeside(registered, arrival))
                .findFirst()
                .orElse(arrival);
    }

    /** The same for an initial request, which is challenged if it proves nothing but may be a registered phone's. */
    void identify(Hop hop, SipRequest request, Flow arrival, BiConsumer<SipRequest, Sending> next) {
        Flow flow = registeredFlowOf(hop, arrival);
        if (authenticator == null || registry.hasAny(flow)) {
            next.accept(request, new Sending(flow, null));
        } else {
            authenticator.authenticate(hop, request, flow, next);
        }
    }

    private static @Nullable Transport other(Transport transport) {
        return transport == Transport.UDP ? Transport.TCP : transport == Transport.TCP ? Transport.UDP : null;
    }
}
