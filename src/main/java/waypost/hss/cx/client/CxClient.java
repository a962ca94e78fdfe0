package waypost.hss.cx.client;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.diameter.peer.DiameterClient;
import waypost.diameter.peer.DiameterNode;
import waypost.hss.AuthVector;
import waypost.hss.Hss;
import waypost.hss.HssListener;
import waypost.hss.HssSettings;
import waypost.hss.Subscription;
import waypost.hss.cx.Cx;
import waypost.hss.cx.UserDataXml;
import waypost.identity.Identities;
import waypost.net.Scheduler;
import waypost.proxy.Node;
import waypost.proxy.NodeSettings;
import waypost.proxy.RoleName;
import waypost.storage.Database;
import waypost.trace.Lane;

/** A node's side of Cx, and what it keeps. {@link #hss} is what the roles see of it. */
public final class CxClient {
    private static final Duration SWEEP_PERIOD = Duration.ofMinutes(1);

    /** So short, because a password that is changed meanwhile still passes. */
    private static final Duration HASH_LIFETIME = Duration.ofSeconds(2);

    private static final int MOST_HASHES = 10_000;

    final DiameterClient diameter;
    final Scheduler scheduler;
    final Function<RoleName, Lane> lanes;
    final Names names;
    final UserDataXml xml;
    final StoredProfiles profiles;
    final LocationQueries locations;
    final ServerAssignments assignments;
    final List<HssListener> listeners = new CopyOnWriteArrayList<>();
    final boolean sharesDatabase;

    /** The URI of this node's S-CSCF. */
    final String server;

    /** The hashes of the latest challenges, by private and public identity, which spares their answers a second MAR. */
    final Cache<List<String>, AuthVector> challengedWith = Caffeine.newBuilder()
            .maximumSize(MOST_HASHES)
            .expireAfterWrite(HASH_LIFETIME)
            .executor(Runnable::run)
            .build();

    private Set<String> unclaimed = Set.of();

    /**
     * Loads the stored profiles before it returns.
     *
     * @param choosesScscf whether this node's I-CSCF knows S-CSCFs of its own to choose among
     */
    public CxClient(
            DiameterNode stack,
            Node node,
            Settings settings,
            Database database,
            Identities identities,
            boolean choosesScscf,
            MeterRegistry meters) {
        diameter = stack.client(Cx.APPLICATION, "HSS", settings.get(HssSettings.DIAMETER), HssSettings.DIAMETER.key());
        scheduler = node.scheduler();
        lanes = node::lane;
        server = node.uri(RoleName.SCSCF).toString();
        sharesDatabase = database.isShared();
        names = new Names(identities);
        xml = new UserDataXml(identities);
        profiles = new StoredProfiles(database, scheduler, xml, names, this::profileChanged);
        locations = new LocationQueries(names, choosesScscf);
        assignments = new ServerAssignments(profiles, xml, names, server, this::profileChanged);
        if (settings.get(NodeSettings.ROLES).contains(RoleName.SCSCF)) {
            HssRequests requests = new HssRequests(this);
            stack.handle(Cx.APPLICATION, Cx.REGISTRATION_TERMINATION, requests::terminate);
            stack.handle(Cx.APPLICATION, Cx.PUSH_PROFILE, requests::pushProfile);
            scheduler.every(SWEEP_PERIOD, this::sweep);
        }
        Gauge.builder("waypost.cx.profiles", profiles, stored -> stored.all().size())
                .register(meters);
    }

    public Hss hss() {
        return new CxHss(this, RoleName.SCSCF, null);
    }

    CxChannel channel(RoleName role, @Nullable String callId) {
        return new CxChannel(diameter, scheduler, lanes.apply(role), callId);
    }

    void profileChanged(Subscription user) {
        listeners.forEach(listener -> listener.profileChanged(user));
    }

    /** Drops each profile that two sweeps have found with no registration: its REGISTER failed, or a crash came between. */
    private void sweep() {
        Set<String> found = new HashSet<>();
        for (StoredProfile profile : profiles.all()) {
            String privateId = profile.privateId();
            if (listeners.stream().anyMatch(listener -> listener.serves(privateId))) {
                continue;
            }
            if (unclaimed.contains(privateId)) {
                var unused = assignments.deregister(
                        channel(RoleName.SCSCF, null), profile, Cx.Assignment.TIMEOUT_DEREGISTRATION);
            } else {
                found.add(privateId);
            }
        }
        unclaimed = found;
    }
}
