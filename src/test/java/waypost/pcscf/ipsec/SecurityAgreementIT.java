package waypost.pcscf.ipsec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.HeaderNames.AUTHORIZATION;
import static waypost.sip.HeaderNames.CALL_ID;
import static waypost.sip.HeaderNames.CONTACT;
import static waypost.sip.HeaderNames.CSEQ;
import static waypost.sip.HeaderNames.EXPIRES;
import static waypost.sip.HeaderNames.RECORD_ROUTE;
import static waypost.sip.HeaderNames.TO;
import static waypost.sip.HeaderNames.WARNING;
import static waypost.sip.Methods.BYE;
import static waypost.sip.Methods.INVITE;
import static waypost.sip.Methods.MESSAGE;

import java.io.IOException;
import java.nio.file.Files;
import java.security.MessageDigest;
import java.util.HexFormat;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import waypost.net.Addresses;
import waypost.net.Transport;
import waypost.server.launch.AdminApi;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.server.phone.Dialog;
import waypost.server.phone.Edits;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.server.phone.Usim;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Uri;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** The negotiation and the ports, with the recording installer in place of the kernel. */
class SecurityAgreementIT {
    private static final int SERVER_PORT = 5063;

    private static NodeProcess node;

    private final Network network = Network.of(node);
    private final Account account =
            network.api().provision(network.newAccount("sim").withSim("1a".repeat(16), "2b".repeat(16)));
    private final Handset handset = new Handset(network, account);

    @BeforeAll
    static void start() {
        node = Nodes.node("ipsec").set("pcscf.ipsec.mode", "record").start();
    }

    @Test
    void theBestOfferIsInstalledWithTheSimsKeysWhichShowNowhere() throws Exception {
        SipResponse registered = handset.registers();
        Usim sim = handset.open.registration().sim();
        byte[] digest = MessageDigest.getInstance("SHA-256")
                .digest(HexFormat.of().parseHex(sim.cipherKey() + sim.integrityKey()));

        assertThat(record())
                .contains("add " + handset.client.hostPort() + " > " + Addresses.hostPort(handset.protectedServer())
                        + " spi=" + handset.agreed().serverSpi() + " alg=hmac-sha-1-96 ealg=aes-cbc keys="
                        + HexFormat.of().formatHex(digest, 0, 4));
        String trace = node.api().trace(registered.callId()).toString();
        assertThat(trace).contains("integrity-protected=\\\"yes\\\"");
        assertThat(handset.challenge + trace + node.log() + record())
                .doesNotContain(sim.cipherKey(), sim.integrityKey());
    }

    @Test
    void aCalledHandsetSeesTheProtectedPortsAndTheOtherPhoneDoesNot() {
        handset.registers();
        Phone alice = network.registered("alice");

        Outgoing sent = alice.invites(handset.server);
        Incoming invite = handset.server.receives(INVITE).answers(200);
        Dialog dialog = sent.isAnswered();
        assertThat(invite.source().getPort()).isEqualTo(handset.agreed().clientPort());
        assertThat(invite.request().topVia().sentBy().port()).isEqualTo(SERVER_PORT);
        assertThat(invite.request().address(RECORD_ROUTE).uri().port()).isEqualTo(SERVER_PORT);
        assertThat(dialog.routeSet()).noneMatch(entry -> entry.contains(":" + SERVER_PORT + ";"));

        handset.sends(invite.dialog().request(BYE));
        SipRequest bye = dialog.receives(BYE).answers(200).request();
        assertThat(bye.toString()).doesNotContain("sec-agree", "Security-");
        handset.server.receives(200);
        assertThat(handset.server.packets())
                .filteredOn(packet -> !packet.wasSent())
                .allMatch(
                        packet -> packet.remote().getPort() == handset.agreed().clientPort());
    }

    @Test
    void aCallingHandsetSeesTheProtectedPortInItsOwnEntryOnly() {
        handset.registers();
        Phone bob = network.registered("bob");

        handset.sends(handset.server.request(INVITE, bob.identity()));
        Incoming invite = bob.receives(INVITE).answers(180);
        assertThat(invite.request().addresses(RECORD_ROUTE))
                .noneMatch(entry -> entry.uri().port() == SERVER_PORT);
        assertThat(handset.server.receives(180).addresses(RECORD_ROUTE))
                .last()
                .matches(entry -> entry.uri().port() == SERVER_PORT);
        invite.answers(486);
    }

    @Test
    void whatDoesNotArriveOverTheAssociationIsRefused() {
        SipRequest answer = handset.challenged();
        handset.open.sends(answer).receives(403);
        handset.sends(handset.server.request(MESSAGE, handset.server.identity()));
        handset.server.receives(403);

        handset.sends(answer.with(CSEQ, "9 REGISTER"));
        handset.server.receives(200);
        handset.open.messages(handset.server.identity(), "unprotected").receives(403);
        handset.server
                .messages(handset.server.identity(), "from the wrong port")
                .receives(403);
        handset.client
                .switchesTo(node.sip())
                .messages(handset.server.identity(), "to the wrong port")
                .receives(403);
    }

    @Test
    void aListThatWasBidDownGets494() {
        SipRequest answer = handset.challenged();

        handset.sends(answer.with(Security.VERIFY, handset.agreed().toString().replace("aes-cbc", "null")));
        assertThat(handset.server.receives(494).header(Security.SERVER))
                .isEqualTo(handset.agreed().toString());
        handset.sends(answer.with(CSEQ, "8 REGISTER").append(Security.CLIENT, "digest"));
        handset.server.receives(494);
    }

    @Test
    void aPhoneThatRequiresAgreementAndOffersNothingUsableGets494() {
        SipResponse refusal = handset.open
                .sends(handset.offer(handset.open).with(Security.CLIENT, "tls"))
                .receives(494);
        assertThat(refusal.values(Security.SERVER)).contains("ipsec-3gpp;alg=hmac-sha-1-96;ealg=aes-cbc");
    }

    @Test
    void anAssociationServesOnlyItsOwnPrivateIdentity() {
        SipRequest answer = handset.challenged();
        handset.sends(answer.with(
                AUTHORIZATION, answer.header(AUTHORIZATION).replace(account.privateId(), "other@ims.test")));
        assertThat(handset.server.receives(403).header(WARNING)).contains("Wrong association");
    }

    @Test
    void anAssociationVouchesForNoOtherPublicIdentity() {
        handset.registers();
        Phone bob = network.registered("bob");
        SipRequest removal =
                handset.offer(handset.open).without(Security.CLIENT).with(EXPIRES, "0");

        handset.sends(removal.with(TO, "<" + bob.identity() + ">").with(CALL_ID, "for-bob"));
        handset.server.receives(403);
        assertThat(node.api().trace("for-bob").toString()).contains("integrity-protected=\\\"no\\\"");
        handset.sends(removal);
        handset.server.receives(200);
    }

    @Test
    void aNewChallengeMakesNewAssociationsAndTheOldOnesGo() throws IOException {
        handset.registers();
        Mechanism first = handset.agreed();
        handset.registers();
        assertThat(handset.agreed().serverPort()).isEqualTo(first.serverPort());
        assertThat(handset.agreed().clientPort()).isNotEqualTo(first.clientPort());

        network.registered("alice").messages(handset.server.identity(), "hello");
        assertThat(handset.server.receives(MESSAGE).answers(200).source().getPort())
                .isEqualTo(handset.agreed().clientPort());
        await().until(() -> isRemoved(first));
        assertThat(isRemoved(handset.agreed())).isFalse();
    }

    @Test
    void oldAssociationsStayWhileACallRings() throws IOException {
        Handset idle = new Handset(
                network, network.api().provision(network.newAccount("idle").withSim("3c".repeat(16), "4d".repeat(16))));
        idle.registers();
        handset.registers();
        Mechanism old = handset.agreed();
        Phone bob = network.registered("bob");
        handset.sends(handset.server.request(INVITE, bob.identity()));
        Incoming invite = bob.receives(INVITE).answers(180);

        handset.registers();
        // This one retires later, so once it is gone the other would be.
        Mechanism clock = idle.agreed();
        idle.registers();
        await().until(() -> isRemoved(clock));

        assertThat(isRemoved(old)).isFalse();
        invite.answers(200);
        assertThat(handset.server
                        .receivesPacket(
                                packet -> packet.message() instanceof SipResponse ok && ok.is(INVITE) && ok.isSuccess())
                        .remote()
                        .getPort())
                .isEqualTo(old.clientPort());
        await().until(() -> isRemoved(old));
    }

    @Test
    void aStarDeregistersWithNoChallenge() {
        handset.registers();

        handset.sends(handset.open.registration().request().with(CONTACT, "*").with(EXPIRES, "0"));

        assertThat(handset.server.receives(200).has(CONTACT)).isFalse();
    }

    @Test
    void aRefreshThatRepeatsItsSpisAndPortsKeepsItsAssociations() throws IOException {
        handset.registers();

        handset.sends(repeatingOffer(handset.server.contact()));

        handset.server.receives(200);
        assertThat(isRemoved(handset.agreed())).isFalse();
    }

    @Test
    void ifSuchARefreshIsChallengedItsAssociationsGetTheNewKeys() {
        handset.registers();
        Mechanism old = handset.agreed();
        SipRequest refresh = repeatingOffer(handset.server.contact().withUser("new-contact"));

        handset.sends(refresh);
        SipResponse challenge = handset.server.receives(401);
        await().until(() -> isRemoved(old));
        handset.sends(handset.open
                .registration()
                .answering(refresh, challenge)
                .with(Security.VERIFY, challenge.header(Security.SERVER)));

        handset.server.receives(200);
    }

    @Test
    void aHandsetHangsUpOnTheConnectionThatWasOpenedToIt() {
        Handset listening =
                new Handset(network, account, network.phone(account).listening().open());
        listening.registers();
        Outgoing sent = network.registered("alice")
                .invites(listening.server.identity(), Edits.header("Subject", "x".repeat(1_400)));
        Incoming invite = listening.server.receives(INVITE).answers(200);
        Dialog dialog = sent.isAnswered();
        assertThat(invite.transport()).isEqualTo(Transport.TCP);

        Outgoing bye = invite.sendsBack(invite.dialog().request(BYE));

        dialog.receives(BYE).answers(200);
        bye.receives(200);
    }

    private SipRequest repeatingOffer(Uri contact) {
        return handset.open
                .registration()
                .request()
                .with(CONTACT, contact.bracketed())
                .with(Security.CLIENT, handset.offers);
    }

    @Test
    void associationsOutliveKill9AndEndWithTheRegistration() {
        handset.registers();
        Phone alice = network.registered("alice");
        node.kill();
        node.start();

        handset.sends(handset.server.request(MESSAGE, alice.identity()));
        alice.receives(MESSAGE).answers(200);
        handset.server.receives(200);

        node.api().delete("/api/v1/registrations/" + AdminApi.escape(account.privateId()));
        await().until(() -> isRemoved(handset.agreed()));
    }

    private static boolean isRemoved(Mechanism agreed) throws IOException {
        return record().lines()
                .anyMatch(line -> line.startsWith("remove") && line.endsWith("spi=" + agreed.serverSpi()));
    }

    private static String record() throws IOException {
        return Files.readString(node.dataFolder().resolve("ipsec-record.txt"));
    }
}
