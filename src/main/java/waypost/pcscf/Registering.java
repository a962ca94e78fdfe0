package waypost.pcscf;

import java.time.Clock;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import waypost.identity.Identities;
import waypost.identity.PublicId;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.pcscf.ipsec.Agreement;
import waypost.pcscf.ipsec.Security;
import waypost.pcscf.registration.Contacts;
import waypost.pcscf.registration.Registration;
import waypost.pcscf.registration.Registry;
import waypost.pcscf.registration.Traits;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.NameAddress;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;

/** Relays a phone's REGISTER to its home network, and keeps what the 200 grants (TS 24.229 5.2.2 and 5.2.5.1). */
final class Registering {
    private static final String DEREGISTERED = "The phone deregistered";

    private final String domain;
    private final SecondFlows flows;
    private final HomeNetworks homes;
    private final Paths paths;
    private final Registry registry;
    private final Security security;
    private final Identities identities;
    private final Clock clock;
    private final PendingRegisters pending = new PendingRegisters();

    Registering(
            SecondFlows flows,
            HomeNetworks homes,
            Paths paths,
            Registry registry,
            Security security,
            Identities identities,
            Clock clock) {
        this.flows = flows;
        domain = identities.homeDomain();
        this.homes = homes;
        this.paths = paths;
        this.registry = registry;
        this.security = security;
        this.identities = identities;
        this.clock = clock;
    }

    void onRegister(Hop hop, SipRequest screened, Flow flow) {
        pending.add(hop, flow);
        new Exchange(hop, flow).forward(screened);
    }

    PendingRegisters pending() {
        return pending;
    }

    /** One REGISTER and its response. */
    private final class Exchange {
        private final Hop hop;
        private final Flow flow;
        private final String home;
        private final PublicId addressOfRecord;
        private final Agreement agreement;
        private final List<NameAddress> wanted = new ArrayList<>(1);
        private final Set<String> withdrawn = new HashSet<>();
        private final Set<String> removed = new HashSet<>();
        private final @Nullable String id;

        /** The 200 to one kind of registration need not list the contacts of the other. */
        private final boolean isEmergency;

        Exchange(Hop hop, Flow flow) {
            this.hop = hop;
            this.flow = flow;
            SipRequest request = hop.request();
            home = homes.of(request);
            addressOfRecord = identities.of(request.to().uri());
            agreement = security.agreement(hop, flow);
            for (NameAddress contact : Contacts.of(request)) {
                if (Contacts.seconds(contact, request) > 0) {
                    wanted.add(contact);
                } else {
                    withdrawn.add(Contacts.comparable(contact));
                    removed.add(paths.registrationId(home, addressOfRecord, contact));
                }
            }
            if (Contacts.isWildcard(request)) {
                registry.find(flow, addressOfRecord).stream()
                        .filter(known -> !known.isEmergency())
                        .forEach(known -> removed.add(known.id()));
            }
            isEmergency = Contacts.of(request).stream().anyMatch(contact -> Contacts.isEmergency(contact));
            id = wanted.isEmpty() ? null : paths.registrationId(home, addressOfRecord, wanted.get(0));
        }

        void forward(SipRequest screened) {
            Uri path = paths.entry(id != null ? id : removed.stream().findAny().orElse("none"));
            boolean isOutbound = Contacts.of(screened).stream()
                            .anyMatch(contact -> contact.params().has("reg-id"))
                    && screened.values(HeaderNames.VIA).size() == 1;
            SipRequest outgoing = agreement
                    .marked(screened, !registry.find(flow, addressOfRecord).isEmpty())
                    .without(HeaderNames.ROUTE)
                    .push(HeaderNames.PATH, isOutbound ? path.withParam("ob", null) : path)
                    .append(HeaderNames.P_VISITED_NETWORK_ID, domain)
                    .append(HeaderNames.P_CHARGING_VECTOR, Charging.vector() + ";orig-ioi=" + domain);
            if (!outgoing.lists(HeaderNames.REQUIRE, "path")) {
                outgoing = outgoing.append(HeaderNames.REQUIRE, "path");
            }
            if (!home.equals(domain)) {
                hop.note(addressOfRecord + " is a visitor, so the REGISTER goes to the home network " + home + ".");
            }
            homes.forward(hop, outgoing, home, (response, fork) -> onResponse(response));
        }

        private void onResponse(SipResponse response) {
            if (response.status() == 401) {
                hop.await(agreement.challenged(response), hop::respond);
            } else if (response.isSuccess()) {
                hop.await(apply(response), stored -> {
                    Registration registration = registry.get(id);
                    hop.respond(registration == null ? response : flows.sealed(response, registration));
                });
            } else {
                hop.respond(response);
            }
        }

        private CompletableFuture<Void> apply(SipResponse success) {
            List<CompletableFuture<Void>> writes = new ArrayList<>(2);
            Registration granted = id == null ? null : granted(id, success);
            if (granted != null) {
                removed.remove(granted.id());
                writes.add(registry.put(granted));
                hop.note(granted.defaultIdentity().id() + " is registered over " + flow + ".");
            }
            Set<String> bound = new HashSet<>();
            Contacts.of(success).stream()
                    .filter(contact -> Contacts.seconds(contact, success) > 0)
                    .forEach(contact -> bound.add(Contacts.comparable(contact)));
            // The flows of one device may share a Contact, which the 200 then still lists.
            removed.removeIf(other -> {
                Registration known = registry.get(other);
                return known != null
                        && known.contacts().stream()
                                .anyMatch(key -> Contacts.holds(bound, key) && !Contacts.holds(withdrawn, key));
            });
            for (Registration known : registry.find(flow, addressOfRecord)) {
                if (known.home().equals(home)
                        && known.isEmergency() == isEmergency
                        && known.contacts().stream().noneMatch(key -> Contacts.holds(bound, key))) {
                    removed.add(known.id());
                }
            }
            removed.forEach(other -> writes.add(registry.remove(other, DEREGISTERED)));
            return CompletableFuture.allOf(writes.toArray(CompletableFuture<?>[]::new));
        }

        private @Nullable Registration granted(String registrationId, SipResponse success) {
            List<String> contacts = new ArrayList<>(1);
            long seconds = 0;
            for (NameAddress contact : wanted) {
                long own = Contacts.granted(contact, success);
                if (own > 0) {
                    contacts.add(Contacts.comparable(contact));
                    seconds = Math.max(seconds, own);
                }
            }
            if (contacts.isEmpty()) {
                return null;
            }
            List<String> route = List.copyOf(success.values(HeaderNames.SERVICE_ROUTE));
            Registration former = registry.get(registrationId);
            return new Registration(
                    registrationId,
                    flow,
                    home,
                    addressOfRecord,
                    List.copyOf(contacts),
                    associated(success),
                    route,
                    former == null || former.serviceRoute().equals(route) ? List.of() : former.serviceRoute(),
                    agreement.established(),
                    clock.millis() + seconds * 1000,
                    Traits.of(hop.request(), flow, registry.find(flow, addressOfRecord)));
        }

        private List<Registration.Identity> associated(SipResponse success) {
            List<Registration.Identity> associated = new ArrayList<>(2);
            for (NameAddress address : success.addresses(HeaderNames.P_ASSOCIATED_URI)) {
                PublicId given = identities.of(address.uri());
                associated.add(new Registration.Identity(
                        given.equals(addressOfRecord) ? addressOfRecord : given,
                        new NameAddress(address.displayName(), address.uri(), Params.NONE).toString()));
            }
            if (associated.isEmpty()) {
                associated.add(new Registration.Identity(addressOfRecord, addressOfRecord.bracketed()));
            }
            if (!home.equals(domain)
                    && (identities.isHome(addressOfRecord)
                            || associated.stream().anyMatch(identity -> identities.isHome(identity.id())))) {
                throw new Refusal(
                        403,
                        "foreign-identity",
                        home + " granted its user an identity of " + domain + ", which it may not.");
            }
            return List.copyOf(associated);
        }
    }
}
