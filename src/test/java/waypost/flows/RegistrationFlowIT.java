package waypost.flows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.HeaderNames.AUTHORIZATION;
import static waypost.sip.HeaderNames.CONTACT;
import static waypost.sip.HeaderNames.CSEQ;
import static waypost.sip.HeaderNames.EXPIRES;
import static waypost.sip.HeaderNames.MIN_EXPIRES;
import static waypost.sip.HeaderNames.PATH;
import static waypost.sip.HeaderNames.P_ASSOCIATED_URI;
import static waypost.sip.HeaderNames.SERVICE_ROUTE;
import static waypost.sip.HeaderNames.WWW_AUTHENTICATE;

import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import waypost.server.phone.Account;
import waypost.server.phone.Digest;
import waypost.server.phone.Edits;
import waypost.server.phone.Phone;
import waypost.server.phone.Registration;
import waypost.sip.Methods;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.testkit.Layout;

class RegistrationFlowIT extends OnBothLayouts {
    private Phone carol;
    private Registration registration;

    @BeforeEach
    void provisionCarol() {
        carol = network.phone(network.subscriber("carol")).open();
        registration = carol.registration();
    }

    @Test
    void theChallengeOffersMd5AndSha256WithQop() {
        SipResponse challenge = registration.send(registration.request());

        assertThat(challenge.status()).isEqualTo(401);
        assertThat(challenge.headers(WWW_AUTHENTICATE))
                .map(header -> Digest.challenge(header.value()))
                .allSatisfy(offer -> assertThat(offer.get("qop")).isEqualTo("auth"))
                .allSatisfy(offer -> assertThat(offer.get("realm")).isEqualTo(network.domain()))
                .map(offer -> offer.get("algorithm"))
                .containsExactlyInAnyOrder("MD5", "SHA-256");
    }

    @Test
    void the200CarriesPathServiceRouteAndTheImplicitSet() {
        SipResponse registered = carol.registers();

        assertThat(hops(registered, PATH)).containsExactly(pcscf());
        assertThat(hops(registered, SERVICE_ROUTE)).containsExactly(scscf());
        assertThat(uris(registered, P_ASSOCIATED_URI)).isEqualTo(carol.account().publicIds());
        assertThat(uris(registered, CONTACT)).containsExactly(carol.contact().toString());
        assertThat(network.api()
                        .get("/api/v1/registrations?q=" + carol.account().user())
                        .toString())
                .contains(carol.identity());
    }

    @ParameterizedTest
    @ValueSource(strings = {"MD5", "SHA-256"})
    void eitherAlgorithmWorksWithAUserNameThatHasTheDomainOrNot(String algorithm) {
        registration.using(algorithm);
        assertThat(registration.attempt(Edits.none()).status()).isEqualTo(200);

        registration.as(carol.account().user());
        assertThat(registration.attempt(Edits.none()).status()).isEqualTo(200);
    }

    @Test
    void aFirstRegisterMayNameThePrivateIdentity() {
        assertThat(registration.attempt(registration::withEmptyCredentials).status())
                .isEqualTo(200);
    }

    @Test
    void aWrongPasswordBindsNothing() {
        Phone guesser = network.phone(carol.account().withPassword("a guess")).open();

        assertThat(guesser.registration().attempt(Edits.none()).status()).isIn(401, 403);
        alice.invites(carol).receives(480);
    }

    @Test
    void anUnknownUserIsRefused() {
        Phone stranger = network.phone(network.newAccount("stranger")).open();

        assertThat(stranger.registration().attempt(Edits.none()).status()).isEqualTo(403);
    }

    @Test
    void replayedCredentialsBindNothing() {
        SipRequest first = registration.request();
        SipRequest authorized = registration.answering(first, registration.send(first));
        assertThat(registration.send(authorized).status()).isEqualTo(200);

        Phone copy = network.phone(carol.account()).open();
        copy.sends(authorized
                        .with(CSEQ, "9 REGISTER")
                        .with(CONTACT, copy.contact().bracketed()))
                .receives(401);

        assertThat(query()).containsExactly(carol.contact().toString());
    }

    @Test
    void aNonceThatTheNetworkNeverIssuedIsChallengedAgain() {
        SipRequest first = registration.request();
        SipResponse invented = registration
                .send(first)
                .with(
                        WWW_AUTHENTICATE,
                        "Digest realm=\"" + network.domain() + "\", nonce=\"aW52ZW50ZWQ=\", qop=\"auth\"");
        SipRequest answer = registration.answering(first, invented);

        assertThat(answer.header(AUTHORIZATION)).contains("aW52ZW50ZWQ=");
        assertThat(registration.send(answer).status()).isEqualTo(401);
    }

    @Test
    void severalContactsAreListedAndRemovedOneByOne() {
        Phone tablet = network.phone(carol.account()).registered();
        carol.registers();
        assertThat(query())
                .containsExactlyInAnyOrder(
                        carol.contact().toString(), tablet.contact().toString());

        tablet.deregisters();
        assertThat(query()).containsExactly(carol.contact().toString());
    }

    @Test
    void aRefreshRenewsTheOneBinding() {
        carol.registers(Edits.header(EXPIRES, "100"));
        SipResponse refreshed = carol.registers(Edits.header(EXPIRES, "900"));

        assertThat(refreshed.addresses(CONTACT))
                .singleElement()
                .satisfies(contact ->
                        assertThat(Integer.parseInt(contact.param("expires"))).isBetween(800, 900));
        alice.calls(carol).callerHangsUp();
    }

    @Test
    void tooBriefAnExpiryGets423WithOneThatWorks() {
        SipResponse refusal = registration.attempt(Edits.header(EXPIRES, "1"));

        assertThat(refusal.status()).isEqualTo(423);
        carol.registers(Edits.header(EXPIRES, refusal.header(MIN_EXPIRES)));
    }

    @Test
    void anExpiredPhoneCanNeitherCallNorBeCalled() {
        carol.registers(Edits.header(EXPIRES, Integer.toString(Layout.SHORTEST_REGISTRATION_SECONDS)));
        carol.always(Methods.OPTIONS, request -> request.answers(200));

        await().atMost(Duration.ofSeconds(30))
                .pollInterval(Duration.ofMillis(300))
                .until(() -> alice.sends(Methods.OPTIONS, carol.identity(), Edits.none())
                                .receivesFinal()
                                .status()
                        == 480);
        await().until(() ->
                carol.invites("sip:nobody@" + network.domain()).receivesFinal().status() == 403);
    }

    @Test
    void aStarRemovesEveryContact() {
        Phone tablet = network.phone(carol.account()).registered();
        carol.registers();

        SipResponse removed =
                carol.registers(register -> register.with(CONTACT, "*").with(EXPIRES, "0"));

        assertThat(removed.has(CONTACT)).isFalse();
        alice.invites(carol).receives(480);
        carol.invites(alice).receives(403);
        tablet.invites(alice).receives(403);
    }

    @Test
    void aSimRegistersByAkaAndResynchronises() {
        Account sim = network.newAccount("sim")
                .withSim("000102030405060708090a0b0c0d0e0f", "0f0e0d0c0b0a09080706050403020100");
        Phone handset = network.phone(network.api().provision(sim)).open();
        handset.registration().sim().hasSeen(1_000_000);

        handset.registers();

        assertThat(handset.registration().sim().resynchronisations()).isOne();
        assertThat(handset.packets()).noneMatch(packet -> packet.text().matches("(?s).*\\b[ci]k=.*"));
        handset.callsWithPreconditions(bob).callerHangsUp();
    }

    private List<String> query() {
        return uris(carol.registers(register -> register.without(CONTACT).without(EXPIRES)), CONTACT);
    }
}
