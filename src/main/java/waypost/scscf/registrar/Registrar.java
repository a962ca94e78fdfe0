package waypost.scscf.registrar;

import java.time.Clock;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import waypost.auth.Credentials;
import waypost.auth.VisitedNetwork;
import waypost.config.Settings;
import waypost.hss.Hss;
import waypost.hss.UserProfile;
import waypost.identity.PublicId;
import waypost.net.Refusal;
import waypost.proxy.Hop;
import waypost.proxy.Node;
import waypost.proxy.Origin;
import waypost.scscf.ScscfSettings;
import waypost.scscf.binding.Binding;
import waypost.scscf.binding.Bindings;
import waypost.scscf.binding.Registration;
import waypost.scscf.binding.Update;
import waypost.scscf.users.Directory;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.SipText;

/** Answers REGISTER. */
public final class Registrar {
    private static final Set<String> OPTIONS = Set.of("path", "outbound", "gruu", "pref", "sec-agree");

    /** Hears of each REGISTER that changed contacts, after its 200. */
    @FunctionalInterface
    public interface Listener {
        void registered(UserProfile user, Update update, SipRequest request, SipResponse response);
    }

    private final Directory directory;
    private final Bindings bindings;
    private final Authenticator authenticator;
    private final Listener listener;
    private final Confirmations confirmations;
    private final ContactRules rules;
    private final boolean challengesRefresh;
    private final Clock clock;

    public Registrar(
            Node node,
            Directory directory,
            Bindings bindings,
            Authenticator authenticator,
            Listener listener,
            Settings settings,
            Clock clock) {
        this.directory = directory;
        this.bindings = bindings;
        this.authenticator = authenticator;
        this.listener = listener;
        this.confirmations = new Confirmations(node, directory.gruus());
        this.rules = ContactRules.from(settings);
        this.challengesRefresh = settings.get(ScscfSettings.AKA_ON_REFRESH);
        this.clock = clock;
    }

    public void onRegister(Hop hop) {
        if (hop.origin().kind() != Origin.Kind.NETWORK) {
            throw new Refusal(
                    403, "not-through-icscf", "A REGISTER must reach the S-CSCF through this network's I-CSCF.");
        }
        SipRequest request = hop.request();
        requireKnownOptions(request);
        Credentials credentials = Credentials.in(request, directory.domain());
        PublicId id = directory.identities().of(request.to().uri());
        Hss hss = directory.about(request).hss();
        hop.await(
                hss.claimant(id, credentials == null ? null : credentials.claimedName()),
                user -> admit(new SignIn(hop, hss, user, credentials)));
    }

    private void admit(SignIn signIn) {
        String network = VisitedNetwork.of(signIn.request(), directory.domain());
        ContactEdit edit = new ContactEdit(signIn.request(), rules, network.intern(), clock.millis());
        Binding.Proof standing = signIn.isProtected() ? standingProof(signIn, edit) : null;
        if (standing != null) {
            signIn.hop().note("The REGISTER came over the phone's security association, so it needs no challenge.");
            apply(signIn, edit, standing);
        } else {
            authenticator.authenticate(signIn, proof -> apply(signIn, edit, proof));
        }
    }

    /**
     * The proof that a protected REGISTER can rest on, or null if it must give a new one. A handset that is switching
     * off waits for no challenge (TS 24.229 5.4.1.4.1), and one that keeps its associations can take no new keys.
     */
    private Binding.@Nullable Proof standingProof(SignIn signIn, ContactEdit edit) {
        boolean isSpared = edit.onlyRemoves() || !challengesRefresh || signIn.keepsAssociations();
        return isSpared && edit.staysWithin(liveBindings(signIn))
                ? new Binding.Proof(true, directory.hss().secretsMark(signIn.privateId()))
                : null;
    }

    private List<Binding> liveBindings(SignIn signIn) {
        Registration known = bindings.table().get(signIn.privateId());
        return known == null ? List.of() : known.liveAt(clock.millis());
    }

    private void apply(SignIn claim, ContactEdit edit, Binding.Proof proof) {
        if (edit.isQuery() || edit.onlyRemoves()) {
            bind(claim, edit, proof);
        } else {
            claim.hop()
                    .await(
                            claim.hss().register(claim.user()),
                            user -> bind(new SignIn(claim.hop(), claim.hss(), user, claim.credentials()), edit, proof));
        }
    }

    private void bind(SignIn signIn, ContactEdit edit, Binding.Proof proof) {
        Hop hop = signIn.hop();
        UserProfile user = signIn.user();
        if (edit.isQuery()) {
            hop.respond(confirmations.confirm(hop.request(), user, liveBindings(signIn), false, clock.millis()));
            return;
        }
        UnaryOperator<List<Binding>> change = live -> {
            authenticator.requireCurrent(signIn, proof);
            return edit.applyTo(live, proof);
        };
        hop.await(
                bindings.register(user.subscription(), change, update -> confirm(signIn, edit, update)), update -> {});
    }

    private void confirm(SignIn signIn, ContactEdit edit, Update update) {
        Hop hop = signIn.hop();
        List<Binding> bound = update.after().bindings();
        SipResponse plain =
                confirmations.confirm(hop.request(), signIn.user(), bound, edit.isEmergency(), update.time());
        SipResponse ok = edit.usesOutbound() ? plain.append(HeaderNames.REQUIRE, "outbound") : plain;
        List<Binding> ordinary = Registration.ordinary(bound);
        if (edit.isEmergency()) {
            hop.note(signIn.id() + " is registered for emergency calls.");
        } else {
            hop.note(signIn.id()
                    + (ordinary.isEmpty()
                            ? " is no longer registered."
                            : " is registered, with " + count(ordinary) + "."));
        }
        hop.respond(ok);
        if (!edit.isEmergency()) {
            listener.registered(signIn.user(), update, hop.request(), ok);
        }
    }

    private static String count(List<Binding> bound) {
        return bound.size() == 1 ? "one contact" : bound.size() + " contacts";
    }

    private static void requireKnownOptions(SipRequest request) {
        List<String> unknown = request.values(HeaderNames.REQUIRE);
        unknown.removeIf(option -> OPTIONS.contains(option.toLowerCase(Locale.ROOT)));
        if (!unknown.isEmpty()) {
            String list = String.join(", ", unknown);
            throw new Refusal(
                            420,
                            "bad-extension",
                            "The REGISTER requires " + SipText.excerpt(list) + ", which the registrar lacks.")
                    .with("Unsupported", list);
        }
    }
}
