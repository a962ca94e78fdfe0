package waypost.app;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import waypost.config.Settings;
import waypost.dialog.Dialogs;
import waypost.events.Notifier;
import waypost.gruu.Gruus;
import waypost.hss.Subscription;
import waypost.identity.PublicId;
import waypost.ifc.FilterCriteria;
import waypost.proxy.Node;
import waypost.proxy.RoleName;
import waypost.scscf.Registrations;
import waypost.scscf.RegistrationsView;
import waypost.scscf.Scscf;
import waypost.scscf.binding.Binding;
import waypost.scscf.binding.Bindings;
import waypost.scscf.binding.Departures;
import waypost.scscf.binding.RegistrationTable;
import waypost.scscf.binding.Update;
import waypost.scscf.binding.Upkeep;
import waypost.scscf.delivery.Delivery;
import waypost.scscf.regevent.RegEvent;
import waypost.scscf.registrar.Authenticator;
import waypost.scscf.registrar.Registrar;
import waypost.scscf.service.InitialRequests;
import waypost.scscf.service.Onward;
import waypost.scscf.service.Profiles;
import waypost.scscf.service.ServerFilter;
import waypost.scscf.service.Sessions;
import waypost.scscf.service.ThirdPartyRegister;
import waypost.scscf.users.Directory;
import waypost.sip.NameAddress;
import waypost.sip.Uri;

/** Wires the S-CSCF. */
final class ScscfModule implements Module {
    private final List<Dialogs> dialogs = new ArrayList<>();
    private final Profiles profiles;
    private @Nullable Bindings bindings;
    private @Nullable Registrations registrations;

    ScscfModule(
            Basics basics, Node node, StorageModule storage, HssModule hss, RoutingModule routing, MediaModule media) {
        profiles = new Profiles(node, basics.settings());
        if (!basics.runs(RoleName.SCSCF)) {
            return;
        }
        Settings settings = basics.settings();
        Clock clock = basics.clock();
        MeterRegistry meters = basics.meters();
        Directory directory = new Directory(hss.hss(), hss.identities(), new Gruus(basics.keys()));
        Bindings bound = new Bindings(node, storage.database(), storage.cluster(), hss.hss(), clock);
        RegistrationTable table = bound.table();
        Departures departures = new Departures(bound);
        Delivery delivery = new Delivery(bound, departures, directory.gruus(), settings);
        Dialogs tracked = new Dialogs(RoleName.SCSCF, node, settings, basics.keys(), clock, meters);
        Sessions sessions = new Sessions(tracked, media.policy(), directory, table, delivery);
        ThirdPartyRegister servers = new ThirdPartyRegister(node, profiles, bound, settings);
        Notifier notifier = new Notifier(
                node, RoleName.SCSCF, storage.database(), storage.cluster(), clock, RegEvent.limits(settings));
        RegEvent regEvent = new RegEvent(directory, table, profiles, notifier, node.scheduler(), clock);

        bound.listen(sessions::onUpdate);
        hss.hss().listen(sessions);
        bound.listen(update -> regEvent.onUpdate(update, bound));
        bound.listen(servers::onUpdate);
        new Upkeep(bound, storage.cluster(), node.scheduler()).start(hss.hss());
        notifier.start(List.of(regEvent));
        profiles.trustServersOf(table);

        Authenticator authenticator = new Authenticator(node, hss.hss(), settings, clock, meters);
        Registrar registrar =
                new Registrar(node, directory, bound, authenticator, servers::registered, settings, clock);
        Onward onward = new Onward(node, directory, routing.numbers(), routing.exit());
        InitialRequests.Parts parts =
                new InitialRequests.Parts(directory, table, profiles, sessions, onward, delivery, notifier);
        InitialRequests initial = new InitialRequests(node, parts, settings, basics.keys(), clock, meters);
        node.provide(RoleName.SCSCF, new Scscf(registrar, initial, sessions, notifier));

        Gauge.builder("waypost.scscf.users", table, RegistrationTable::userCount)
                .register(meters);
        Gauge.builder("waypost.scscf.contacts", table, RegistrationTable::contactCount)
                .register(meters);
        Gauge.builder("waypost.scscf.departures", departures, Departures::size).register(meters);
        Gauge.builder("waypost.scscf.reg.subscriptions", notifier, Notifier::size)
                .register(meters);
        dialogs.add(tracked);
        bindings = bound;
        registrations = new RegistrationsView(bound, node.scheduler());
    }

    /** Empty on a node without the role. */
    Optional<Registrations> registrations() {
        return Optional.ofNullable(registrations);
    }

    FilterCriteria defaultCriteria() {
        return profiles.defaults();
    }

    void filterCallServices(ServerFilter filter) {
        profiles.filterCallServices(filter);
    }

    /** Whether any of a user's devices is registered through another network. */
    boolean isRoaming(Subscription user, String home) {
        return bindings != null
                && bindings.table().contactsOf(user).stream()
                        .anyMatch(each -> !each.network().equals(home));
    }

    List<Dialogs> dialogs() {
        return List.copyOf(dialogs);
    }

    /** A user's contacts; none on a node without the role. */
    List<NameAddress> contactsOf(Subscription user) {
        return bindings == null
                ? List.of()
                : bindings.table().contactsOf(user).stream()
                        .map(Binding::contact)
                        .toList();
    }

    /** Gives a user and their contacts whenever this node has changed those, and some are left. */
    void onRegistered(BiConsumer<Subscription, List<NameAddress>> listener) {
        if (bindings != null) {
            bindings.listen(update -> {
                if (update.isLocal() && !update.after().bindings().isEmpty()) {
                    listener.accept(
                            update.after().user(), contactsOf(update.after().user()));
                }
            });
        }
    }

    /** Gives the Path and the contact of each binding that ends. */
    void onBindingRemoved(BiConsumer<List<NameAddress>, Uri> listener) {
        if (bindings != null) {
            bindings.listen(update -> update.ended().stream()
                    .map(Update.Ended::binding)
                    .forEach(binding -> listener.accept(
                            binding.pathEntries(), binding.contact().uri())));
        }
    }

    /** Gives the Path and the identities of each binding whose subscriber has changed. */
    void onIdentitiesChanged(BiConsumer<List<NameAddress>, List<PublicId>> listener) {
        if (bindings != null) {
            bindings.listen(update -> {
                if (update.changesUser()) {
                    update.after()
                            .bindings()
                            .forEach(binding -> listener.accept(
                                    binding.pathEntries(), update.after().user().usableIds()));
                }
            });
        }
    }
}
