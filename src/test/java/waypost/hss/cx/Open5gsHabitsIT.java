package waypost.hss.cx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import waypost.diameter.Base;
import waypost.diameter.Result;
import waypost.server.launch.AdminApi;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.testkit.Commands;
import waypost.testkit.Network;
import waypost.testkit.Nodes;

/** Every role on one node, with Open5GS's HSS and no setting beyond its name. */
class Open5gsHabitsIT {
    private static ScriptedOpen5gs hss;
    private static NodeProcess node;
    private static Network net;

    @BeforeAll
    static void start() {
        hss = new ScriptedOpen5gs();
        node = Nodes.node("open5gs")
                .set("diameter.host", "waypost.ims.test")
                .set("diameter.peers", hss.peer.listens().entry())
                .set("hss.diameter", hss.peer.name())
                .set("scscf.min-expires", "1s")
                .start();
        net = Network.of(node);
    }

    private static Phone handset() {
        return net.phone(hss.newSim()).registered();
    }

    private static void awaitHss(int up) {
        await().atMost(Duration.ofSeconds(30)).until(() -> node.api().metric("waypost_diameter_peer_up") == up);
    }

    private static String headline(String callId) {
        return node.api().trace(callId).at("/summary/headline").asText();
    }

    @Test
    void aSimResynchronisesAndIsCalledByEveryFormOfItsNumber() {
        Phone alice = handset();
        Phone bob = net.phone(hss.newSim()).open();
        bob.registration().sim().hasSeen(1L << 30);
        String number = hss.numberOf(bob);

        assertThat(bob.registers().header("P-Associated-URI"))
                .startsWith("<sip:" + number + "@ims.test>")
                .doesNotContain(bob.account().user());
        assertThat(bob.registration().sim().resynchronisations()).isEqualTo(1);
        assertThat(hss.heard(Cx.USER_AUTHORIZATION, bob))
                .hasSize(3)
                .allMatch(uar -> uar.text(Base.DESTINATION_REALM).equals("epc.test"));
        int before = hss.peer.heard().size();
        for (String target : List.of(
                "tel:+" + number,
                "tel:" + number + ";phone-context=ims.test",
                "sip:" + number + "@ims.test",
                "sip:+" + number + "@ims.test;user=phone")) {
            Call.plain(alice.invites(target), bob).callerHangsUp();
        }
        assertThat(hss.peer.heard().stream().skip(before)).allMatch(message -> message.application() == 0);
    }

    @Test
    void registeredUsersGoOnCallingWithoutTheHssAndAfterACrash() throws IOException {
        Phone alice = handset();
        Phone bob = handset();
        String number = "tel:+" + hss.numberOf(bob);

        hss.peer.close();
        hss.bound.clear();
        try {
            node.kill();
            node.start();
            Call.plain(alice.invites(number), bob).callerHangsUp();

            assertThat(alice.registration().attempt(request -> request))
                    .matches(response -> response.status() == 503 && response.has("Retry-After"));
            assertThat(headline(alice.registration().callId()))
                    .startsWith("No HSS answered the UAR. hss.epc.test cannot be reached at ");
        } finally {
            hss.peer.listens();
            awaitHss(1);
        }
        alice.registers();
        assertThat(hss.heard(Cx.SERVER_ASSIGNMENT, alice).map(sar -> sar.number(Cx.SERVER_ASSIGNMENT_TYPE, -1)))
                .containsExactly(1, 2);
    }

    @Test
    void aUserWhoHasLeftIsNotRegisteredThoughTheHssStillNamesUs() {
        Phone alice = handset();
        Phone bob = handset();
        Phone carol = net.phone(hss.newSim()).open();
        carol.registers(request -> request.with("Expires", "1"));
        bob.deregisters();

        Outgoing toBob = alice.invites("tel:+" + hss.numberOf(bob));

        toBob.receives(480);
        assertThat(node.api().ladder(toBob.callId())).containsSubsequence("LIA 2004", "LIA 2001", "SAR");
        assertThat(hss.heard(Cx.USER_AUTHORIZATION, bob).map(uar -> uar.number(Cx.USER_AUTHORIZATION_TYPE, 0)))
                .endsWith(1);
        assertThat(hss.heard(Cx.SERVER_ASSIGNMENT, bob).map(sar -> sar.number(Cx.SERVER_ASSIGNMENT_TYPE, -1)))
                .containsExactly(1, 5);
        await().atMost(Duration.ofSeconds(30))
                .until(() -> hss.heard(Cx.SERVER_ASSIGNMENT, carol)
                        .anyMatch(sar -> sar.number(Cx.SERVER_ASSIGNMENT_TYPE, -1) == 4));
        Outgoing toNobody = alice.invites("sip:nobody@ims.test");
        toNobody.receives(404);
        assertThat(headline(toNobody.callId()))
                .contains("either does not know sip:nobody@ims.test, or has not seen it register");
    }

    @Test
    void anHssThatFailsToGiveAProfileDoesNotLeaveTheUserWithTheDefaultOne() {
        Phone alice = handset();
        Phone bob = handset();
        bob.deregisters();
        hss.peer.on(Cx.SERVER_ASSIGNMENT, sar -> List.of(Result.UNABLE_TO_COMPLY.avp()));
        try {
            Outgoing toBob = alice.invites("tel:+" + hss.numberOf(bob));

            toBob.receives(500);
            assertThat(headline(toBob.callId())).contains("hss.epc.test refused a request", "5012");
        } finally {
            hss.peer.on(Cx.SERVER_ASSIGNMENT, sar -> hss.sar(sar.avps()));
        }
    }

    @Test
    void aSimThatNamesItselfOnlyInItsAnswerStillGetsAka() {
        Phone alice = net.phone(hss.newSim()).open();

        alice.registers(request -> request.without("Authorization"));

        assertThat(hss.heard(Cx.MULTIMEDIA_AUTH, alice)
                        .map(mar -> mar.group(Cx.SIP_AUTH_DATA_ITEM).text(Cx.SIP_AUTHENTICATION_SCHEME)))
                .containsExactly("SIP Digest", "Digest-AKAv1-MD5");
    }

    @Test
    void aRefusalSaysWhatTheHssAnsweredAndWhereToPutItRight() {
        Phone stranger = net.phone(Account.of("001019999999999", "ims.test")).open();

        assertThat(stranger.registration().attempt(request -> request).status()).isEqualTo(403);

        assertThat(headline(stranger.registration().callId()))
                .isEqualTo(
                        "The HSS hss.epc.test knows no subscriber 001019999999999@ims.test with the identity sip:001019999999999@ims.test: it answered 5001 USER_UNKNOWN. Add the subscriber there.");
    }

    @Test
    void theTraceAndItsPcapHoldEachExchangeAndNoKey() throws Exception {
        Phone alice = handset();
        String callId = alice.registration().callId();
        String url =
                node.api().url().replaceAll("/$", "") + "/api/v1/traces?format=pcap&callId=" + AdminApi.escape(callId);
        Path pcap = Nodes.folder("pcap").resolve("register.pcap");
        HttpClient.newHttpClient()
                .send(
                        HttpRequest.newBuilder(URI.create(url))
                                .header("Authorization", "Bearer " + node.api().token())
                                .build(),
                        HttpResponse.BodyHandlers.ofFile(pcap));

        String fields = Commands.output(
                "tshark",
                "-n",
                "-r",
                pcap.toString(),
                "-o",
                "tcp.check_checksum:TRUE",
                "-Y",
                "diameter and not _ws.expert.severity >= warning",
                "-T",
                "fields",
                "-e",
                "diameter.cmd.code");

        assertThat(fields.lines().filter(line -> line.matches("\\d+")))
                .containsExactly("300", "300", "303", "303", "300", "300", "301", "301");
        assertThat(node.api().trace(callId).toString())
                .contains("Confidentiality-Key: " + "*".repeat(16), "Server-Assignment-Type: 1 REGISTRATION");
        assertThat(HexFormat.of().formatHex(Files.readAllBytes(pcap)))
                .doesNotContain(
                        alice.registration().sim().cipherKey(),
                        alice.registration().sim().integrityKey());
    }
}
