package waypost.pcscf.ipsec;

import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import waypost.config.Values;
import waypost.net.Cause;
import waypost.net.Flow;
import waypost.net.Refusal;
import waypost.net.Transport;
import waypost.pcscf.PcscfSettings;
import waypost.pcscf.ipsec.Associations.Held;
import waypost.pcscf.ipsec.Associations.Stage;
import waypost.proxy.Hop;
import waypost.sip.HeaderNames;
import waypost.sip.Params;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;

/** One REGISTER's part in security agreement (TS 24.229 5.2.2.2). Without IPsec it only marks the request unprotected. */
public final class Agreement {
    private final Hop hop;
    private final Flow flow;
    private final @Nullable Associations associations;
    private final @Nullable Held over;
    private final List<Params> credentials;
    private final List<String> offers;
    private final @Nullable Mechanism offer;

    Agreement(Hop hop, Flow flow, @Nullable Associations associations, List<Encryption> ciphers) {
        this.hop = hop;
        this.flow = flow;
        this.associations = associations;
        SipRequest request = hop.request();
        over = associations == null ? null : associations.at(flow);
        credentials = associations == null ? List.of() : AuthHeaders.paramsOf(request, HeaderNames.AUTHORIZATION);
        offers = associations == null ? List.of() : request.values(Security.CLIENT);
        offer = Mechanism.best(offers, ciphers);
        if (over != null) {
            checkProtected(over);
        } else if (associations != null) {
            checkUnprotected(associations, ciphers);
        }
    }

    /**
     * The REGISTER with integrity-protected set. The S-CSCF takes "yes" to mean that the association is that of the
     * identity in To, so being over some association is not enough.
     *
     * @param isRegisteredHere whether that identity is registered over this flow
     */
    public SipRequest marked(SipRequest register, boolean isRegisteredHere) {
        if (over == null) {
            String password =
                    (flow.transport() == Transport.TLS ? "tls" : "ip-assoc") + (isRegisteredHere ? "-yes" : "-pending");
            return AuthHeaders.marked(
                    register, given -> offer == null && answersByPassword(given) ? password : "no", false);
        }
        Associations.Challenge challenge = over.challenge();
        boolean isProtected = over.stage() == Stage.TEMPORARY
                ? challenge.to().equals(to()) && answers(challenge.nonce()::equals)
                : isRegisteredHere;
        return AuthHeaders.marked(register, given -> isProtected ? "yes" : "no", repeatsOffer());
    }

    /** TS 24.229 5.2.2.3 and 5.2.2.4. To an S-CSCF, "no" means AKA. */
    private static boolean answersByPassword(Params given) {
        return !Objects.requireNonNullElse(given.get("response"), "").isEmpty()
                && !Objects.requireNonNullElse(given.get("algorithm"), "").regionMatches(true, 0, "AKA", 0, 3);
    }

    /** Whether a refresh offers the ports and SPIs in use, where TS 24.229 5.1.1.4.2 asks for new ones. */
    private boolean repeatsOffer() {
        return over != null
                && over.stage() == Stage.ESTABLISHED
                && over.association().phone().equals(offer);
    }

    /** A 401 with Security-Server, once the associations for its keys are installed. */
    public CompletableFuture<SipResponse> challenged(SipResponse challenge) {
        if (associations == null || offer == null) {
            return CompletableFuture.completedFuture(challenge);
        }
        SessionKeys keys = SessionKeys.in(challenge);
        if (keys == null) {
            hop.note("The phone offered IPsec, but its challenge has no AKA keys, so there is none.");
            return CompletableFuture.completedFuture(challenge);
        }
        hop.note("The P-CSCF agreed to IPsec with " + Values.spelling(offer.integrity()) + " and "
                + Values.spelling(offer.encryption()) + ", and awaits the answer on its protected port.");
        Associations.Challenge awaited = new Associations.Challenge(keys.nonce(), to(), offers);
        if (over != null && repeatsOffer()) {
            Association renewed = associations.rekey(over.association(), awaited, keys);
            return CompletableFuture.completedFuture(
                    challenge.with(Security.SERVER, renewed.ours().toString()));
        }
        String user = credentials.isEmpty() ? "" : userOf(credentials.get(0));
        return associations
                .propose(
                        flow.remote().getAddress(),
                        user,
                        offer,
                        awaited,
                        keys,
                        over == null ? null : over.association())
                .thenApply(association ->
                        challenge.with(Security.SERVER, association.ours().toString()));
    }

    /** Establishes the association that the REGISTER came over, and returns what to store of it, or empty. */
    public String established() {
        if (associations == null || over == null) {
            return "";
        }
        Held current = associations.at(flow);
        if (current == null || !current.association().equals(over.association())) {
            throw Security.unprotected(flow);
        }
        associations.establish(over.association());
        return over.association().stored();
    }

    private void checkUnprotected(Associations known, List<Encryption> ciphers) {
        if (answers(known::awaits)) {
            throw Security.unprotected(flow);
        }
        if (offer == null && Security.isRequiredBy(hop.request())) {
            Refusal refusal = new Refusal(
                    494,
                    Cause.of(
                                    "no-common-security",
                                    "The phone requires security agreement, but offers no complete ipsec-3gpp mechanism"
                                            + " in transport mode with an algorithm and cipher that the P-CSCF has.")
                            .fixAt(Cause.Place.SETTING, PcscfSettings.IPSEC_ENCRYPTION.key()));
            for (Encryption cipher : ciphers) {
                for (Integrity integrity : Integrity.values()) {
                    refusal = refusal.with(
                            Security.SERVER,
                            Mechanism.NAME + ";alg=" + Values.spelling(integrity) + ";ealg=" + Values.spelling(cipher));
                }
            }
            throw refusal;
        }
    }

    /** RFC 3329 2.3.1: repeating both lists under protection shows that nobody bid them down. */
    private void checkProtected(Held held) {
        Association association = held.association();
        if (!hop.request().has(Security.VERIFY)) {
            throw Security.mismatch(association, "has no Security-Verify");
        }
        if (held.stage() == Stage.TEMPORARY
                && !normalized(offers).equals(normalized(held.challenge().offers()))) {
            throw Security.mismatch(association, "has another Security-Client than the first REGISTER had");
        }
        for (Params given : credentials) {
            if (!association.user().isEmpty() && !association.user().equals(userOf(given))) {
                throw new Refusal(
                        403,
                        "wrong-association",
                        "This REGISTER names another private identity than the one whose IPsec association it used.");
            }
        }
    }

    /** Whether the request answers one of these challenges. One that reports a bad SQN has no keys to protect it. */
    private boolean answers(Predicate<@Nullable String> isNonce) {
        return credentials.stream()
                .anyMatch(given -> isNonce.test(given.get("nonce"))
                        && !given.has("auts")
                        && !Objects.requireNonNullElse(given.get("response"), "")
                                .isEmpty());
    }

    private String to() {
        return hop.request().to().uri().toString();
    }

    private static String userOf(Params given) {
        return Objects.requireNonNullElse(given.get("username"), "");
    }

    private static List<Set<Params.Param>> normalized(List<String> values) {
        return values.stream()
                .map(value ->
                        Set.copyOf(Params.parse(value.toLowerCase(Locale.ROOT)).list()))
                .toList();
    }
}
