package waypost.scscf;

import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.REGISTER;

import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Dialog;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.server.phone.Registration;
import waypost.sip.NameAddress;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;
import waypost.testkit.Layout;
import waypost.testkit.Network;

/** What real phones send to the S-CSCF, and which calls a registration takes with it. */
class HandsetHabitsIT {
    private static final String K = "41424344454647484950515253545556";

    private final Network net = Layout.ONE_NODE.network();
    private final Phone alice = net.registered("alice");

    @Test
    void aDivertedCallOutlivesTheRegistrationOfWhoDivertedIt() {
        Phone server = net.applicationServer("as");
        Phone bob = new Profile().optional(server, Profile.method(INVITE)).registered(net, "bob");
        Phone carol = net.registered("carol");
        Outgoing diverted = alice.invites(bob);
        server.receives(INVITE).proxies(invite -> invite.withUri(Uri.parse(carol.identity())));
        // The criterion also matches the diverted leg.
        server.receives(INVITE).proxies();
        Call call = Call.plain(diverted, carol);
        Call voicemail = Call.plain(alice.invites(bob), server);

        bob.deregisters();

        alice.receivesNothingBeforeMarkerFrom(carol);
        call.callerHangsUp();
        voicemail.callerHangsUp();
    }

    @Test
    void aContactTakesOnlyItsOwnCallsWithIt() {
        Account account = net.subscriber("bob");
        Phone desk = net.phone(account).registered();
        Phone visiting =
                net.phone(account).at(Layout.PARTNER).through(net.icscf().sip()).registered();
        Call kept = desk.calls(alice);
        Outgoing sent = alice.invites(account.publicIds().get(0), Edits.header("Request-Disposition", "no-fork"));
        Incoming invite = visiting.receives(INVITE);
        invite.answers(200, ok -> ok.withLines("Record-Route", invite.request().headers("Record-Route")));
        Dialog lost = sent.isAnswered();

        visiting.deregisters();

        lost.receives(BYE).answers(200);
        visiting.receives(BYE).answers(200);
        kept.callerHangsUp();
    }

    @Test
    void aContextMadeFromTheCallersOwnNumberIsTheHomeContext() {
        Account callee = net.api().provision(net.newAccount("bob").alsoKnownAs("tel:073000001"));
        Phone bob = net.phone(callee).registered();
        Phone caller = net.phone(net.api().provision(net.newAccount("carol").alsoKnownAs("tel:073000002")))
                .registered();

        for (String target : List.of(
                "sip:073000001;phone-context=073000002@073000002;user=phone",
                "sip:073000001@073000002;user=phone",
                "tel:073000001;phone-context=073000002",
                "tel:073000001;phone-context="
                        + caller.account().publicIds().get(1).substring("tel:".length()))) {
            Outgoing sent = caller.invites(target);
            bob.receives(INVITE).answers(486);
            sent.receives(486);
        }
        alice.invites("tel:073000001;phone-context=073000002").receives(404);
    }

    @Test
    void anIdentityThatTheHssHoldsIsOursWhateverItsHost() {
        Phone server = net.applicationServer("conference");
        String factory = "sip:mmtel@conf-factory." + net.domain();
        net.api()
                .put(
                        "/api/v1/subscribers/factory",
                        Map.of("publicIds", List.of(factory), "applicationServer", "sip:" + server.hostPort()));

        Call call = Call.plain(alice.invites(factory), server);

        assertThat(call.invite().uri()).hasToString(factory);
        call.callerHangsUp();
    }

    @Test
    void aNewPushTokenStaysWhenTheSameRegisterRemovesTheOld() {
        Phone bob = net.phone(net.subscriber("bob")).open();
        String old = bob.contact().withParam("pn-prid", "old").bracketed();
        Uri fresh = bob.contact().withParam("pn-prid", "new");
        bob.registers(Edits.header("Contact", old));
        Call call = alice.calls(bob);

        SipResponse ok = bob.registers(Edits.header("Contact", fresh.bracketed() + ", " + old + ";expires=0"));

        assertThat(ok.addresses("Contact")).extracting(NameAddress::uri).containsExactly(fresh);
        call.callerHangsUp();
        assertThat(alice.calls(bob).invite().uri()).isEqualTo(fresh);
    }

    @Test
    void aSimsNewContactReplacesItsOld() {
        Account sim = net.api().provision(net.newAccount("sim").withSim(K, K));
        Phone before = net.phone(sim).registered();
        Phone after = net.phone(sim).open();

        assertThat(after.registers().addresses("Contact"))
                .extracting(NameAddress::uri)
                .containsExactly(after.contact());

        before.messages(alice.identity(), "hello").receives(403);
        alice.calls(after).callerHangsUp();
    }

    @Test
    void anEmergencyRegistrationStandsApart() {
        Account account = net.subscriber("bob");
        Phone bob = Devices.registered(net, account, Devices.instance("bob"));
        Phone emergency = net.phone(account).open();
        UnaryOperator<SipRequest> sos = Edits.header(
                "Contact", emergency.contact().withParam("sos", null).bracketed() + Devices.instance("bob"));

        SipResponse ok = emergency.registers(sos);

        assertThat(ok.addresses("Contact")).hasSize(2);
        assertThat(ok.has("Service-Route")).isFalse();
        assertThat(alice.calls(bob).invite().uri()).isEqualTo(bob.contact());
        assertThat(emergency
                        .registration()
                        .attempt(request -> sos.apply(request).with("Expires", "0"))
                        .status())
                .isEqualTo(501);
        SipResponse rest = bob.registers(request -> request.with("Contact", "*").with("Expires", "0"));
        assertThat(rest.addresses("Contact"))
                .extracting(contact -> contact.uri().params().has("sos"))
                .containsExactly(true);
        alice.invites(bob).receives(480);
        assertThat(emergency.unreadRequests()).isEmpty();
    }

    @Test
    void everyProfileOfTheSetHearsOfTheStartAndTheEnd() {
        Account account = net.newAccount("bob");
        List<Phone> servers = List.of(net.applicationServer("one"), net.applicationServer("two"));
        StringBuilder profiles = new StringBuilder();
        for (int i = 0; i < servers.size(); i++) {
            profiles.append(
                    "<ServiceProfile><PublicIdentity><Identity>%s</Identity></PublicIdentity>%s</ServiceProfile>"
                            .formatted(
                                    account.publicIds().get(i),
                                    new Profile()
                                            .optional(servers.get(i), Profile.method(REGISTER))
                                            .xml()));
        }
        String xml =
                "<IMSSubscription><PrivateID>" + account.privateId() + "</PrivateID>" + profiles + "</IMSSubscription>";
        Phone bob = net.phone(net.api().provision(account, Map.of("ifc", xml))).open();
        String access = "3GPP-E-UTRAN-FDD;utran-cell-id-3gpp=0010100010000001";

        for (Runnable end : List.<Runnable>of(bob::deregisters, () -> Devices.deregisterByAdmin(net, account))) {
            bob.registers(Edits.header("P-Access-Network-Info", access));
            for (int i = 0; i < servers.size(); i++) {
                SipRequest notice =
                        servers.get(i).receives(REGISTER).answers(200).request();
                assertThat(notice.to().uri()).hasToString(account.publicIds().get(i));
                assertThat(notice.header("Expires")).isEqualTo("3600");
                assertThat(notice.header("P-Access-Network-Info")).isEqualTo(access);
            }
            end.run();
            servers.forEach(server -> assertThat(
                            server.receives(REGISTER).answers(200).request().header("Expires"))
                    .isEqualTo("0"));
        }
        bob.registers();
        servers.forEach(server -> server.receives(REGISTER).answers(200));
        net.api()
                .provision(
                        account,
                        Map.of("ifc", xml, "barredIds", account.publicIds().subList(1, 2)));
        assertThat(servers.get(1).receives(REGISTER).answers(200).request().header("Expires"))
                .isEqualTo("0");
        assertThat(servers.get(0).unreadRequests()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ', nc=\\w+'            | ''                     | 400 | has qop but no nc
            ', cnonce="\\w+"'      | ''                     | 400 | has qop but no cnonce
            ', qop=auth'            | ''                     | 400 | has nc but no qop
            ', uri="[^"]+"'         | ''                     | 400 | has no uri
            'response="\\w\\w'    | 'response="'           | 400 | is no MD5 digest
            'response="\\w{8}'     | 'response="00000000'   | 403 | is wrong
            """)
    void anAnswerThatCannotBeCheckedIsNotCalledAWrongPassword(
            String part, String replacement, int status, String words) {
        Registration registration = net.phone(net.subscriber("bob")).open().registration();
        SipRequest first = registration.request();
        SipRequest answer = registration.answering(first, registration.send(first));

        SipResponse refusal = registration.send(
                answer.with("Authorization", answer.header("Authorization").replaceFirst(part, replacement)));

        assertThat(refusal.status()).isEqualTo(status);
        assertThat(headline(registration.callId())).contains(words);
    }

    @Test
    void anAnswerForAnotherRealmSaysSo() {
        Registration registration = net.phone(net.subscriber("bob")).open().registration();
        SipRequest first = registration.request();
        SipResponse challenge = registration.send(first);
        String elsewhere = challenge.header("WWW-Authenticate").replace(net.domain(), "asterisk");

        assertThat(registration
                        .send(registration.answering(first, challenge.with("WWW-Authenticate", elsewhere)))
                        .status())
                .isEqualTo(403);
        assertThat(headline(registration.callId()))
                .contains("realm \"asterisk\"")
                .doesNotContain("password");
    }

    @Test
    void aLocalNumberThatFailsNamesTheCountrySetting() {
        Outgoing local = alice.invites("tel:0305550199");
        Outgoing global = alice.invites("tel:+49305550199");
        local.receives(404);
        global.receives(404);

        assertThat(headline(local.callId())).contains("set numbers.country");
        assertThat(headline(global.callId())).doesNotContain("numbers.country");
    }

    private String headline(String callId) {
        return net.api().trace(callId).get("summary").get("headline").asText();
    }
}
