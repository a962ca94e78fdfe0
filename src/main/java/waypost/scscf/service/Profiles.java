package waypost.scscf.service;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import waypost.config.Settings;
import waypost.events.Futures;
import waypost.hss.PublicIdentity;
import waypost.hss.Subscription;
import waypost.ifc.Criterion;
import waypost.ifc.DefaultProfile;
import waypost.ifc.FilterCriteria;
import waypost.net.Locator;
import waypost.proxy.Node;
import waypost.proxy.NodeSettings;
import waypost.proxy.RoleName;
import waypost.scscf.ScscfSettings;
import waypost.scscf.binding.RegistrationTable;
import waypost.sip.Uri;

/** Each identity's criteria, and the servers that they name. */
public final class Profiles {
    private final Node node;
    private final FilterCriteria defaults;

    public Profiles(Node node, Settings settings) {
        this.node = node;
        boolean hasPresence = settings.get(NodeSettings.ROLES).contains(RoleName.PRESENCE);
        this.defaults = settings.get(ScscfSettings.PRESENCE_SERVER)
                .map(server -> server.user().isEmpty() ? server.withUser(RoleName.PRESENCE.user()) : server)
                .or(() -> hasPresence ? Optional.of(node.uri(RoleName.PRESENCE)) : Optional.empty())
                .map(DefaultProfile::with)
                .orElse(FilterCriteria.NONE);
    }

    /** The criteria of a subscriber who has none. */
    public FilterCriteria defaults() {
        return defaults;
    }

    List<Criterion> criteriaOf(PublicIdentity identity) {
        return Objects.requireNonNullElse(identity.criteria(), defaults).criteria();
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
