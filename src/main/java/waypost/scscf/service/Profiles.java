package waypost.scscf.service;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import waypost.config.Setting;
import waypost.config.Settings;
import waypost.events.Futures;
import waypost.hss.PublicIdentity;
import waypost.hss.Subscription;
import waypost.ifc.ApplicationServer;
import waypost.ifc.Criterion;
import waypost.ifc.DefaultProfile;
import waypost.ifc.FilterCriteria;
import waypost.ifc.Situation;
import waypost.net.Locator;
import waypost.proxy.Node;
import waypost.proxy.NodeSettings;
import waypost.proxy.RoleName;
import waypost.scscf.ScscfSettings;
import waypost.scscf.binding.RegistrationTable;
import waypost.sip.EmergencyMark;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.Uri;

/** Each identity's criteria, and the servers that they name. */
public final class Profiles {
    private final Node node;
    private final FilterCriteria defaults;
    private final Optional<Uri> smsGateway;
    private final boolean defaultsTakeRegister;
    private final @Nullable Uri callServices;
    private ServerFilter callServicesFilter = (server, user, situation) -> server;

    public Profiles(Node node, Settings settings) {
        this.node = node;
        List<Criterion> criteria = new ArrayList<>();
        serverFor(RoleName.PRESENCE, ScscfSettings.PRESENCE_SERVER, settings)
                .ifPresent(server -> criteria.addAll(DefaultProfile.with(server).criteria()));
        Optional<Uri> mmtel = serverFor(RoleName.MMTEL, ScscfSettings.MMTEL_SERVER, settings);
        mmtel.map(DefaultProfile::mmtel).ifPresent(criteria::add);
        callServices = mmtel.orElse(null);
        smsGateway = serverFor(RoleName.SMS, ScscfSettings.SMS_SERVER, settings);
        smsGateway.map(DefaultProfile::sms).ifPresent(criteria::add);
        // A gateway on this node reads the registrar's table, so a registration costs no third-party REGISTER.
        Optional<Uri> remoteGateway = smsGateway.filter(gateway -> !node.isLocal(gateway));
        remoteGateway.map(DefaultProfile::smsRegistration).ifPresent(criteria::add);
        defaultsTakeRegister = remoteGateway.isPresent();
        defaults = new FilterCriteria(criteria, List.of());
    }

    private Optional<Uri> serverFor(RoleName role, Setting<Optional<Uri>> named, Settings settings) {
        boolean runsHere = settings.get(NodeSettings.ROLES).contains(role);
        return settings.get(named)
                .map(server -> server.user().isEmpty() ? server.withUser(role.user()) : server)
                .or(() -> runsHere ? Optional.of(node.uri(role)) : Optional.empty());
    }

    /** The criteria of a subscriber who has none. */
    public FilterCriteria defaults() {
        return defaults;
    }

    /** Call it before the node serves. */
    public void filterCallServices(ServerFilter filter) {
        callServicesFilter = filter;
    }

    /** A criterion's server as a request must name it, or null if the request has no need of it. */
    @Nullable
    ApplicationServer serverOf(Criterion criterion, Subscription user, Situation situation) {
        ApplicationServer server = criterion.server();
        if (callServices == null
                || !callServices.user().equals(server.uri().user())
                || !callServices.hostPort().equals(server.uri().hostPort())) {
            return server;
        }
        Uri entry = callServicesFilter.entryFor(server.uri(), user, situation);
        // The server's failure must not end an emergency call, which no service may hinder (TS 24.611 4.5.2.4.1).
        boolean isRequired = server.required() && !EmergencyMark.isOn(situation.request());
        return entry == null ? null : ApplicationServer.at(entry, isRequired);
    }

    List<Criterion> criteriaOf(PublicIdentity identity) {
        return Objects.requireNonNullElse(identity.criteria(), defaults).criteria();
    }

    /** Whether any criterion of an identity could match a REGISTER. */
    boolean mayMatchRegister(PublicIdentity identity) {
        return identity.criteria() != null || defaultsTakeRegister;
    }

    /** The SMS gateway, if a request replies to it. A handset acknowledges an SMS whatever its own criteria say. */
    Optional<Uri> gatewayAnsweredBy(SipRequest request) {
        boolean isReply = request.is(Methods.MESSAGE)
                && request.has("In-Reply-To")
                && RoleName.of(request.uri()) == RoleName.SMS
                && request.uri().host().equalsIgnoreCase(node.domain());
        return isReply ? smsGateway : Optional.empty();
    }

    /** The servers that any of a subscriber's criteria name. */
    public Stream<Uri> serversOf(Subscription user) {
        return user.identities().stream()
                .flatMap(identity -> criteriaOf(identity).stream())
                .map(criterion -> criterion.server().uri());
    }

    /** For start-up: a server on the route of a call from before the restart must still be trusted. */
    public void trustServersOf(RegistrationTable table) {
        for (Uri server : table.all().stream()
                .flatMap(each -> serversOf(each.user()))
                .distinct()
                .toList()) {
            var unused = trust(server);
        }
    }

    /**
     * Makes a server's addresses trusted, since an admin named it. The result never fails: a server that cannot be found
     * fails when a request is sent to it.
     */
    CompletableFuture<Boolean> trust(Uri server) {
        if (node.isLocal(server)) {
            return CompletableFuture.completedFuture(true);
        }
        CompletableFuture<List<Locator.Target>> located =
                node.locator().locate(server).exceptionally(failure -> List.of());
        return Futures.on(node.scheduler(), located).thenApply(targets -> {
            targets.forEach(target -> node.peers().learnApplicationServer(target.address()));
            return !targets.isEmpty();
        });
    }
}
