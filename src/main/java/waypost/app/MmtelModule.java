package waypost.app;

import io.micrometer.core.instrument.Gauge;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import javax.servlet.ServletContext;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.dialog.Dialogs;
import waypost.events.WatcherPolicy;
import waypost.mmtel.CallServices;
import waypost.mmtel.Invocation;
import waypost.mmtel.MmtelService;
import waypost.mmtel.MmtelSettings;
import waypost.mmtel.call.Emergency;
import waypost.mmtel.call.Tracking;
import waypost.mmtel.events.DialogReporter;
import waypost.mmtel.events.DialogReports;
import waypost.mmtel.simservs.SimservsReader;
import waypost.mmtel.simservs.SimservsStore;
import waypost.mmtel.users.Users;
import waypost.mmtel.ut.UtAccounts;
import waypost.mmtel.ut.UtProfile;
import waypost.pcscf.PcscfSettings;
import waypost.presence.PresenceSettings;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.scscf.ScscfSettings;
import waypost.storage.Database;
import waypost.xcap.Gate;
import waypost.xcap.KnownAddresses;
import waypost.xcap.XcapServlet;

/** Wires call services: the server, the part of them that an S-CSCF needs, and Ut. */
final class MmtelModule implements Module {
    private final Basics basics;
    private final Node node;
    private final StorageModule storage;
    private final HssModule hss;
    private @Nullable CallServices services;
    private @Nullable MmtelService server;

    MmtelModule(Basics basics, Node node, StorageModule storage, HssModule hss) {
        this.basics = basics;
        this.node = node;
        this.storage = storage;
        this.hss = hss;
    }

    /** Sets up as much as this node's roles and settings call for, which may be nothing. */
    MmtelModule joining(PcscfModule pcscf, ScscfModule scscf, PresenceModule presence, ServletContext web) {
        Settings settings = basics.settings();
        Database database = storage.database();
        boolean serves = basics.runs(RoleName.MMTEL);
        // An S-CSCF knows who has a service only if it has the server's database.
        boolean invokes = basics.runs(RoleName.SCSCF)
                && (settings.get(ScscfSettings.MMTEL_SERVER).isPresent() ? database.isShared() : serves);
        if (!serves && !invokes && settings.get(MmtelSettings.UT_PORT).isEmpty()) {
            return this;
        }
        SimservsStore store = new SimservsStore(database, new SimservsReader(hss.identities()), basics.scheduler());
        presence.onErased(store::erased);
        Gauge.builder("waypost.mmtel.documents", store, SimservsStore::size).register(basics.meters());
        CallServices all =
                new CallServices(new Users(hss.identities(), hss.lookup().orElse(null), store), store);
        DialogReports reports = new DialogReports(database, basics.scheduler());
        if (invokes) {
            attach(scscf, store, reports);
        }
        if (serves) {
            server = server(all, presence.watcherPolicy(), reports);
            presence.onErased(server::erased);
            node.provide(RoleName.MMTEL, server.server());
        }
        addUt(all, pcscf, presence, web);
        services = all;
        return this;
    }

    private void attach(ScscfModule scscf, SimservsStore store, DialogReports reports) {
        Dialogs dialogs = scscf.dialogs().get(0);
        Invocation invocation = new Invocation(
                store,
                user -> scscf.isRoaming(user, node.domain()),
                user -> Tracking.isInCall(dialogs, user.privateId()));
        scscf.filterCallServices(invocation::entryFor);
        DialogReporter.Source source = new DialogReporter.Source(
                storage.cluster().self(),
                RoleName.SCSCF,
                dialogs,
                id -> hss.hss()
                        .profile(id)
                        .thenApply(
                                found -> found.map(user -> user.subscription().privateId())));
        new DialogReporter(source, reports, storage.database(), basics.scheduler()).start();
    }

    private MmtelService server(CallServices all, WatcherPolicy policy, DialogReports reports) {
        Settings settings = basics.settings();
        return new MmtelService(
                new MmtelService.Surroundings(
                        node,
                        settings,
                        basics.clock(),
                        basics.keys(),
                        basics.meters(),
                        storage.database(),
                        storage.cluster()),
                all,
                new MmtelService.Events(policy, PresenceSettings.notifierLimits(settings), reports),
                new Emergency(Set.copyOf(settings.get(PcscfSettings.EMERGENCY_NUMBERS))));
    }

    /** An address proves a user only on the port that handsets reach directly. The admin port may stand behind a proxy. */
    private void addUt(CallServices all, PcscfModule pcscf, PresenceModule presence, ServletContext web) {
        UtAccounts accounts = new UtAccounts(all.users(), presence.accounts());
        if (basics.runs(RoleName.MMTEL)) {
            String path = SimservsReader.AUID + "/*";
            web.addServlet("simservs", servlet(all, accounts, KnownAddresses.NONE))
                    .addMapping(XcapServlet.ROOT + path, "/" + path);
        }
        if (basics.settings().get(MmtelSettings.UT_PORT).isPresent()) {
            KnownAddresses handsets = pcscf.protectedAddresses()
                    .map(addresses -> accounts.handsets(addresses::userAt, all.store()))
                    .orElse(KnownAddresses.NONE);
            // For the server, which opens the port.
            web.setAttribute(MmtelSettings.UT_PORT.key(), servlet(all, accounts, handsets));
        }
    }

    private XcapServlet servlet(CallServices all, UtAccounts accounts, KnownAddresses addresses) {
        Gate gate = new Gate(
                accounts,
                basics.settings().get(PresenceSettings.XCAP_PROXIES),
                addresses,
                node.domain(),
                basics.clock());
        return new XcapServlet(
                gate, all.store().documents(), List.of(all.store().usage()), new UtProfile());
    }

    /** Empty on a node that has no part in call services. */
    Optional<CallServices> services() {
        return Optional.ofNullable(services);
    }

    @Override
    public void close() {
        if (server != null) {
            server.close();
        }
    }
}
