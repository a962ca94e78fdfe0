package waypost.scscf.registrar;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import waypost.auth.Challenge;
import waypost.auth.Credentials;
import waypost.auth.DigestAlgorithm;
import waypost.auth.Nonces;
import waypost.config.Settings;
import waypost.hss.AuthVector;
import waypost.hss.Hss;
import waypost.net.Addresses;
import waypost.net.Cause;
import waypost.net.Refusal;
import waypost.proxy.Node;
import waypost.scscf.ScscfSettings;
import waypost.scscf.binding.Binding;
import waypost.sip.HeaderNames;
import waypost.sip.Methods;
import waypost.sip.SipText;

/** Challenges a REGISTER, or checks its answer: by password (RFC 8760) or by SIM (RFC 3310). */
public final class Authenticator {
    private static final Duration SWEEP_PERIOD = Duration.ofSeconds(10);

    private final Hss hss;
    private final String domain;
    private final DigestOffers offers;
    private final Nonces nonces;
    private final AkaChallenges akaChallenges;
    private final SignInThrottle throttle;

    public Authenticator(Node node, Hss hss, Settings settings, Clock clock, MeterRegistry meters) {
        this.hss = hss;
        domain = node.domain();
        offers = new DigestOffers(
                settings.get(ScscfSettings.DIGEST_ALGORITHMS), settings.get(ScscfSettings.MD5_ONLY_AGENTS));
        nonces = new Nonces(clock, settings.get(ScscfSettings.NONCE_LIFETIME));
        akaChallenges = new AkaChallenges(clock, settings.get(ScscfSettings.NONCE_LIFETIME));
        throttle = new SignInThrottle(node.peers(), clock, settings.get(ScscfSettings.SIGN_IN_FAILURES));
        node.scheduler().every(SWEEP_PERIOD, nonces::sweep);
        Gauge.builder("waypost.scscf.nonces", nonces, Nonces::size).register(meters);
        Gauge.builder("waypost.scscf.aka.challenges", akaChallenges, AkaChallenges::size)
                .register(meters);
        Gauge.builder("waypost.scscf.failing.sources", throttle, SignInThrottle::size)
                .register(meters);
    }

    /** Runs {@code proven} if the claim holds, and otherwise answers the request. */
    void authenticate(SignIn signIn, Consumer<Binding.Proof> proven) {
        throttle.check(signIn.request(), signIn.privateId());
        Credentials credentials = signIn.credentials();
        AkaChallenges.Expected expected =
                credentials == null ? null : akaChallenges.take(signIn.privateId(), credentials.nonce());
        if (credentials != null && expected != null && hss.stillHolds(signIn.privateId(), expected.secretsMark())) {
            checkSim(signIn, credentials, expected, proven);
        } else if (credentials == null) {
            challengeSoftphone(signIn);
        } else if (credentials.answersChallenge() && offers.accepts(credentials.algorithm())) {
            Binding.Proof proof = new Binding.Proof(false, hss.secretsMark(signIn.privateId()));
            signIn.hop()
                    .await(
                            signIn.hss().digest(signIn.id()),
                            hashes -> hashes.ifPresentOrElse(
                                    digest -> checkPassword(signIn, credentials, digest, () -> proven.accept(proof)),
                                    () -> challenge(signIn, null)));
        } else {
            challenge(signIn, null);
        }
    }

    /** Refuses a proof whose secret was changed while its REGISTER waited. */
    void requireCurrent(SignIn signIn, Binding.Proof proof) {
        if (!hss.stillHolds(signIn.privateId(), proof.secretsMark())) {
            throw new Refusal(
                    403,
                    Cause.of(
                                    "credentials-changed",
                                    "The password or SIM key of " + signIn.privateId() + " was changed a moment ago.")
                            .fixAt(Cause.Place.SUBSCRIBER, signIn.privateId()));
        }
    }

    private void checkPassword(SignIn signIn, Credentials credentials, AuthVector.Digest digest, Runnable proven) {
        String algorithm = Objects.requireNonNull(credentials.algorithm()).token();
        String ha1 = digest.ha1(credentials.username(), algorithm);
        if (ha1 == null
                || !credentials.proves(ha1, Methods.REGISTER, signIn.request().body())) {
            requireWellFormed(signIn, credentials);
            if (!credentials.realm().equals(digest.realm())) {
                throw failure(
                        signIn,
                        "wrong-realm",
                        "The phone answered for the realm \"" + SipText.excerpt(credentials.realm())
                                + "\", but was challenged for \"" + digest.realm()
                                + "\": clear or correct the realm in its account.");
            }
            if (ha1 == null) {
                throw failure(
                        signIn,
                        "wrong-user-name",
                        "The phone signs in as \"" + SipText.excerpt(credentials.username())
                                + "\", and must sign in as " + signIn.privateId() + ".");
            }
            throw failure(signIn, "wrong-password", "The phone's password for " + signIn.privateId() + " is wrong.");
        }
        Nonces.Verdict verdict = nonces.redeem(credentials, signIn.privateId());
        if (verdict == Nonces.Verdict.FRESH) {
            signIn.hop().note("The phone proved the password of " + signIn.privateId() + ", by " + algorithm + ".");
            proven.run();
        } else {
            String why = verdict == Nonces.Verdict.REPLAYED ? "was already used" : "is too old";
            send(
                    signIn,
                    digestChallenges(signIn, digest, true),
                    "The answer's nonce " + why + ", so the phone gets a new one.");
        }
    }

    /** TS 24.229 5.4.1.2.3A covers the answers of a SIM that refuses the challenge. */
    private void checkSim(
            SignIn signIn, Credentials credentials, AkaChallenges.Expected expected, Consumer<Binding.Proof> proven) {
        String auts = credentials.param("auts");
        if (!auts.isEmpty()) {
            signIn.hop().note("The SIM refused the challenge's sequence number, so the HSS takes up the SIM's.");
            challenge(signIn, new AuthVector.Resync(credentials.nonce(), auts));
            return;
        }
        if (!credentials.answersChallenge()) {
            throw failure(
                    signIn,
                    "network-not-authenticated",
                    "The SIM refused the challenge: the K or OPc of " + signIn.privateId() + " is not the SIM's.");
        }
        byte[] res = HexFormat.of().parseHex(expected.xres());
        String ha1 = DigestAlgorithm.AKA_V1_MD5.ha1(credentials.username(), credentials.realm(), res);
        if (!credentials.proves(ha1, Methods.REGISTER, signIn.request().body())) {
            requireWellFormed(signIn, credentials);
            throw failure(
                    signIn, "wrong-key", "The SIM's answer does not fit the K and OPc of " + signIn.privateId() + ".");
        }
        signIn.hop().note("The phone proved the SIM of " + signIn.privateId() + ", by AKA.");
        proven.accept(new Binding.Proof(true, expected.secretsMark()));
    }

    /** An answer that cannot be checked says nothing about the secret (RFC 7616 3.4). It still counts as a guess. */
    private void requireWellFormed(SignIn signIn, Credentials credentials) {
        String fault = credentials.fault();
        if (fault != null) {
            throttle.failed(signIn.request(), signIn.privateId());
            throw new Refusal(
                    400, "malformed-credentials", "The phone's Authorization " + fault + ", so it cannot be checked.");
        }
    }

    /** A phone with a SIM names itself in its first REGISTER, so one that does not gets the password's challenge. */
    private void challengeSoftphone(SignIn signIn) {
        signIn.hop()
                .await(
                        signIn.hss().digest(signIn.id()),
                        hashes -> hashes.ifPresentOrElse(
                                digest -> challengeWith(signIn, digest, ""), () -> challenge(signIn, null)));
    }

    private void challenge(SignIn signIn, AuthVector.@Nullable Resync resync) {
        String secretsMark = hss.secretsMark(signIn.privateId());
        signIn.hop()
                .await(
                        signIn.hss().vector(signIn.id(), signIn.userName(), resync),
                        vector -> challengeWith(signIn, vector, secretsMark));
    }

    private void challengeWith(SignIn signIn, AuthVector vector, String secretsMark) {
        List<String> challenges = new ArrayList<>();
        AuthVector.Digest digest = vector instanceof AuthVector.Digest hashes ? hashes : null;
        if (vector instanceof AuthVector.Aka aka) {
            challenges.add(akaChallenges.issue(signIn.privateId(), akaRealm(signIn), aka, secretsMark));
            digest = aka.digest();
        }
        if (digest != null) {
            challenges.addAll(digestChallenges(signIn, digest, false));
        }
        String secret = vector instanceof AuthVector.Aka ? "SIM" : "password";
        send(signIn, challenges, "The phone must prove the " + secret + " of " + signIn.privateId() + ".");
    }

    /** A handset expects the realm that its SIM gave it, which is its Request-URI. */
    private String akaRealm(SignIn signIn) {
        String host = signIn.request().uri().host();
        return host.isEmpty() || Addresses.literal(host) != null ? domain : host;
    }

    private List<String> digestChallenges(SignIn signIn, AuthVector.Digest digest, boolean stale) {
        String nonce = nonces.issue(signIn.privateId());
        return offers.to(signIn, digest).stream()
                .map(algorithm -> new Challenge(digest.realm(), nonce, algorithm, stale).toString())
                .toList();
    }

    private static void send(SignIn signIn, List<String> challenges, String why) {
        signIn.hop().note(why);
        signIn.hop().respond(signIn.request().response(401).withValues(HeaderNames.WWW_AUTHENTICATE, challenges));
    }

    private Refusal failure(SignIn signIn, String code, String sentence) {
        throttle.failed(signIn.request(), signIn.privateId());
        return new Refusal(403, Cause.of(code, sentence).fixAt(Cause.Place.SUBSCRIBER, signIn.privateId()));
    }
}
