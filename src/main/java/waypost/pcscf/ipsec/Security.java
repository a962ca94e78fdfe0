package waypost.pcscf.ipsec;

import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.net.Cause;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.net.Transport;
import waypost.pcscf.PcscfSettings;
import waypost.pcscf.ipsec.Associations.Held;
import waypost.pcscf.ipsec.Associations.Stage;
import waypost.pcscf.registration.Registration;
import waypost.pcscf.registration.Registry;
import waypost.proxy.Destination;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipRequest;

/** The P-CSCF's protected ports: what may come in over them, and how to reach a phone that uses them. */
public final class Security implements Registry.Listener, AutoCloseable {
    static final String CLIENT = "Security-Client";
    static final String SERVER = "Security-Server";
    static final String VERIFY = "Security-Verify";

    private static final String OPTION = "sec-agree";

    private final Registry registry;
    private final List<Encryption> ciphers;
    private final @Nullable InstallerThread installer;
    private final @Nullable Associations associations;

    public Security(Settings settings, Path dataFolder, Node node, Registry registry) {
        this.registry = registry;
        ciphers = settings.get(PcscfSettings.IPSEC_ENCRYPTION);
        installer = IpsecStart.start(settings, dataFolder, node);
        associations = installer == null
                ? null
                : new Associations(
                        installer,
                        node.scheduler(),
                        settings.get(PcscfSettings.IPSEC_SERVER_PORT),
                        settings.get(PcscfSettings.IPSEC_CLIENT_PORTS));
        for (Registration stored : registry.all()) {
            if (associations != null && !stored.security().isEmpty()) {
                associations.establish(
                        Association.restored(stored.flow().remote().getAddress(), stored.security()));
            }
        }
    }

    /**
     * Checks how a phone's request arrived, and has its responses go back the right way.
     *
     * @return the flow that the phone's registrations are kept under
     */
    public Flow admit(Hop hop, Flow arrival) {
        SipRequest request = hop.request();
        if (associations == null && isRequiredBy(request) && !request.is(Methods.ACK)) {
            throw new Refusal(
                            420,
                            Cause.of("ipsec-off", "The phone requires IPsec, which is off or cannot be installed here.")
                                    .fixAt(Cause.Place.SETTING, PcscfSettings.IPSEC.key()))
                    .with("Unsupported", OPTION);
        }
        if (associations == null || !associations.isProtected(arrival.localPort())) {
            return arrival;
        }
        Flow ports = new Flow(Transport.UDP, arrival.localPort(), arrival.remote());
        // A phone may send requests on the connection that we opened from our client port.
        Flow flow = arrival.transport().isReliable() && associations.at(ports) == null
                ? associations.inboundOf(ports)
                : ports;
        Held held = associations.at(flow);
        if (held == null) {
            throw unprotected(arrival);
        }
        Association association = held.association();
        if (!arrival.transport().isReliable()) {
            hop.replyOver(association.outbound());
        }
        if (held.stage() == Stage.TEMPORARY && !request.is(Methods.REGISTER)) {
            throw unprotected(arrival);
        }
        List<String> verified = request.values(VERIFY);
        if (!verified.isEmpty()
                && (verified.size() > 1 || !association.ours().equals(Mechanism.parse(verified.get(0))))) {
            throw mismatch(association, "has a Security-Verify that differs from the Security-Server that was sent");
        }
        keepUntilAnswered(hop, flow);
        return flow;
    }

    /** Keeps a flow's association, if it has one, for as long as this request's responses may need it. */
    public void keepUntilAnswered(Hop hop, Flow flow) {
        if (associations == null || hop.request().is(Methods.ACK) || !associations.begun(flow)) {
            return;
        }
        AtomicBoolean isOpen = new AtomicBoolean(true);
        hop.onResponse(response -> {
            if (response.isFinal() && isOpen.getAndSet(false)) {
                associations.finished(flow);
            }
            return response;
        });
    }

    /** Starts on a REGISTER that {@link #admit} gave this flow for. */
    public Agreement agreement(Hop hop, Flow flow) {
        return new Agreement(hop, flow, associations, ciphers);
    }

    /** The way to a phone that is registered under this flow. Null if it had an association, and has it no more. */
    public @Nullable Destination destination(Flow flow) {
        if (associations == null || !associations.isProtected(flow.localPort())) {
            return Destination.phone(flow);
        }
        Held held = associations.at(flow);
        return held == null || held.stage() == Stage.TEMPORARY
                ? null
                : new Destination(held.association().outbound(), flow.localPort(), true, null);
    }

    /** The request without what concerns only the first hop (RFC 3329 2.3.1). */
    public static SipRequest stripped(SipRequest request) {
        SipRequest stripped = request.without(CLIENT).without(SERVER).without(VERIFY);
        for (String name : List.of(HeaderNames.REQUIRE, HeaderNames.PROXY_REQUIRE)) {
            if (request.lists(name, OPTION)) {
                List<String> others = request.values(name);
                others.removeIf(OPTION::equalsIgnoreCase);
                stripped = others.isEmpty() ? stripped.without(name) : stripped.with(name, String.join(", ", others));
            }
        }
        return stripped;
    }

    public int associationCount() {
        return associations == null ? 0 : associations.size();
    }

    @Override
    public void onRegistered(Registration registration, @Nullable Registration replaced) {
        if (replaced != null) {
            retireIfUnused(replaced.flow());
        }
    }

    @Override
    public void onEnded(Registration registration, String why) {
        retireIfUnused(registration.flow());
    }

    @Override
    public void close() {
        if (installer != null) {
            installer.close();
        }
    }

    private void retireIfUnused(Flow flow) {
        if (associations != null && !registry.hasAny(flow)) {
            associations.retire(flow);
        }
    }

    static boolean isRequiredBy(SipRequest request) {
        return request.lists(HeaderNames.REQUIRE, OPTION) || request.lists(HeaderNames.PROXY_REQUIRE, OPTION);
    }

    static Refusal unprotected(Flow flow) {
        return new Refusal(
                403, "not-protected", "The request from " + flow + " did not arrive over its IPsec association.");
    }

    static Refusal mismatch(Association association, String what) {
        return new Refusal(494, "security-mismatch", "The request " + what + ".")
                .with(SERVER, association.ours().toString());
    }
}
