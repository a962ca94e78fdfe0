package waypost.hss.cx;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import waypost.auth.DigestAlgorithm;
import waypost.diameter.Avp;
import waypost.diameter.Avps;
import waypost.diameter.Base;
import waypost.diameter.Command;
import waypost.diameter.DiameterMessage;
import waypost.diameter.Result;
import waypost.roaming.Capture;
import waypost.server.launch.NodeProcess;
import waypost.server.phone.Account;
import waypost.server.phone.Call;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.SipRequest;
import waypost.sip.SipResponse;
import waypost.sip.Tokens;
import waypost.testkit.Commands;
import waypost.testkit.Network;
import waypost.testkit.Nodes;
import waypost.testkit.Program;
import waypost.testkit.ScriptedPeer;
import waypost.testkit.tools.Kamailio;

/** A node whose only role is hss, asked by Kamailio, by our own CSCFs through freeDiameter, and by a script. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class CxServerIT {
    private static final String K = "41424344454647484950515253545556";
    private static final String OPC = "6162636465666768696a6b6c6d6e6f70";
    private static final String SCSCF = "sip:other-vendor.ims.test:6060";
    private static final String VOICEMAIL = """
            <InitialFilterCriteria><Priority>5</Priority><TriggerPoint><ConditionTypeCNF>0</ConditionTypeCNF>
            <SPT><Group>0</Group><Method>REGISTER</Method><Extension><RegistrationType>0</RegistrationType></Extension></SPT>
            <SPT><Group>1</Group><SIPHeader><Header>Subject</Header><Content>a&amp;b</Content></SIPHeader></SPT></TriggerPoint>
            <ApplicationServer><ServerName>sip:127.9.0.1:5099</ServerName><DefaultHandling>0</DefaultHandling>
            <Extension><IncludeRegisterRequest/></Extension></ApplicationServer></InitialFilterCriteria>""";

    private static NodeProcess hss;
    private static Network home;
    private static ScriptedPeer cscf;
    private static Capture capture;

    @BeforeAll
    static void start() {
        capture = Capture.isPermitted() ? new Capture("tcp port 3868") : null;
        cscf = new ScriptedPeer("script.ims.test", Cx.APPLICATION)
                .on(Cx.REGISTRATION_TERMINATION, rtr -> List.of(Result.SUCCESS.avp()))
                .on(Cx.PUSH_PROFILE, ppr -> List.of(Result.SUCCESS.avp()));
        hss = withDiameter(Nodes.node("hss").set("roles", "hss"))
                .set(
                        "diameter.peers",
                        Stream.of("icscf.ims.test", "scscf.ims.test", OutsidePeers.RELAY)
                                        .map(name -> name + "=127.0.0.0/8,")
                                        .collect(Collectors.joining())
                                + cscf.entry())
                .start();
        home = Network.of(hss);
        assertThat(cscf.dials(port())).isEqualTo(Result.SUCCESS);
    }

    private static NodeProcess withDiameter(NodeProcess node) {
        return node.set("diameter.host", OutsidePeers.nameOf(node))
                .set("diameter.port", 3868)
                .set("diameter.timeout", "15s");
    }

    private static InetSocketAddress port() {
        return new InetSocketAddress(hss.sip().getAddress(), 3868);
    }

    private static void awaitPeer(String name, int up) {
        await().atMost(Duration.ofSeconds(60))
                .until(() -> hss.api().metric("waypost_diameter_peer_up", "\"" + name) == up);
    }

    private static Account sim() {
        return hss.api().provision(home.newAccount("sim").withSim(K, OPC));
    }

    private static DiameterMessage ask(Command command, Account user, Avp... more) {
        Stream<Avp> names = Stream.of(
                Base.USER_NAME.of(user.privateId()),
                Cx.PUBLIC_IDENTITY.of(user.publicIds().get(0)));
        return cscf.asks(
                command,
                "script;" + Tokens.tag(),
                Stream.concat(names, Stream.of(more)).toArray(Avp[]::new));
    }

    private static DiameterMessage uar(Account user, Cx.Authorization type) {
        return ask(
                Cx.USER_AUTHORIZATION,
                user,
                Cx.VISITED_NETWORK_IDENTIFIER.of("ims.test"),
                Cx.USER_AUTHORIZATION_TYPE.of(type));
    }

    private static DiameterMessage mar(Account user, String scheme, Avp... more) {
        Avp item = Cx.SIP_AUTH_DATA_ITEM.of(
                Stream.concat(Stream.of(Cx.SIP_AUTHENTICATION_SCHEME.of(scheme)), Stream.of(more))
                        .toList());
        return ask(Cx.MULTIMEDIA_AUTH, user, item, Cx.SIP_NUMBER_AUTH_ITEMS.of(1), Cx.SERVER_NAME.of(SCSCF));
    }

    private static DiameterMessage sar(Account user, Cx.Assignment type, String server) {
        return ask(
                Cx.SERVER_ASSIGNMENT,
                user,
                Cx.SERVER_NAME.of(server),
                Cx.SERVER_ASSIGNMENT_TYPE.of(type),
                Cx.USER_DATA_ALREADY_AVAILABLE.of(0));
    }

    private static DiameterMessage lir(String identity) {
        return cscf.asks(Cx.LOCATION_INFO, "script;" + Tokens.tag(), Cx.PUBLIC_IDENTITY.of(identity));
    }

    private static String valid(Avps avps) throws IOException {
        Path file = Files.write(
                Nodes.folder("user-data").resolve("user-data.xml"),
                avps.require(Cx.USER_DATA).bytes());
        Commands.output("xmllint", "--noout", "--schema", OutsidePeers.SCHEMA, file.toString());
        return Files.readString(file);
    }

    @Test
    void kamailioRegistersBySimAndByPasswordAndConnectsACall() throws IOException {
        Kamailio icscf = new Kamailio(Nodes.newAddress());
        Kamailio scscf = new Kamailio(Nodes.newAddress());
        OutsidePeers.kamailio(icscf, scscf, hss);
        awaitPeer("icscf", 1);
        awaitPeer("scscf", 1);
        Phone handset = home.phone(sim()).through(icscf.address()).open();
        Phone softphone = home.phone(hss.api().provision(home.newAccount("soft"), Map.of("media", "no video")))
                .through(icscf.address())
                .open();
        handset.registration().sim().hasSeen(1L << 30);

        handset.registers(CxServerIT::asFromPcscf);
        SipResponse ok = softphone.registers(request -> asFromPcscf(request)
                .with(
                        "Authorization",
                        softphone.registration().withEmptyCredentials(request).header("Authorization")
                                + ", algorithm=MD5"));
        handset.switchesTo(scscf.address())
                .calls(softphone.switchesTo(scscf.address()))
                .callerHangsUp();

        assertThat(handset.registration().sim().resynchronisations()).isEqualTo(1);
        assertThat(ok.header("P-Associated-URI")).contains(softphone.account().publicIds());
        assertThat(lir(handset.identity()).avps().text(Cx.SERVER_NAME)).isEqualTo("sip:" + scscf.hostPort());

        hss.api().delete("/api/v1/subscribers/" + softphone.account().privateId());
        await().atMost(Duration.ofSeconds(30))
                .until(() -> hss.api().metric("waypost_diameter_requests_total", "\"scscf", "\"answered") == 1);
        Phone stranger = home.phone(home.newAccount("nobody").withSim(K, OPC))
                .through(icscf.address())
                .open();
        assertThat(stranger.registration().attempt(CxServerIT::asFromPcscf).status())
                .isEqualTo(403);
    }

    private static SipRequest asFromPcscf(SipRequest register) {
        return register.with("P-Visited-Network-ID", "ims.test");
    }

    @Test
    void ourCscfsReachItThroughFreeDiameterAndFollowAnAdminsChanges() throws IOException {
        NodeProcess core = withDiameter(Nodes.node("core"))
                .set("diameter.peers", OutsidePeers.RELAY + "=127.0.0.0/8")
                .set("hss.diameter", OutsidePeers.nameOf(hss) + " via " + OutsidePeers.RELAY)
                .start();
        Program relay = OutsidePeers.relay(hss, core);
        Network net = Network.of(core);
        Phone handset = net.phone(sim()).open();
        handset.registration().sim().hasSeen(1L << 30);
        handset.registers();
        Phone softphone = net.phone(home.subscriber("soft")).open();
        softphone.registration().as(softphone.account().user());
        softphone.registers();

        Account renumbered = hss.api().provision(softphone.account().alsoKnownAs("tel:+4930555"));
        await().atMost(Duration.ofSeconds(30))
                .until(() -> hss.api().metric("waypost_diameter_requests_total", "\"dra", "\"answered") == 1);
        Call call = Call.plain(handset.invites("tel:+4930555"), softphone);
        assertThat(core.api().ladder(call.callId())).doesNotContain("LIR");

        hss.api().delete("/api/v1/subscribers/" + renumbered.privateId());
        handset.receives("BYE").answers(200);
        handset.invites(softphone).receives(404);
        Outgoing toAbsent =
                handset.invites(home.subscriber("absent").publicIds().get(0));
        toAbsent.receives(480);
        assertThat(core.api().ladder(toAbsent.callId())).contains("LIR", "LIA 5003", "is not registered");
        assertThat(softphone.registration().attempt(request -> request).status())
                .isEqualTo(403);

        handset.deregisters();
        assertThat(lir(handset.identity()).result()).isEqualTo(Cx.IDENTITY_NOT_REGISTERED);
        assertThat(core.api().ladder(handset.registration().callId()))
                .containsSubsequence("UAR", "UAA 2001", "MAR", "MAA 2001", "MAR", "SAR", "SAA 2001", "SAR");
        core.stop();
        relay.prints("sent a DPR with cause: REBOOTING");
    }

    @Test
    void aNodeWithNoOtherRoleRefusesSip() {
        Phone phone = home.phone(home.subscriber("lost")).open();

        assertThat(phone.registration().attempt(request -> request).status()).isGreaterThanOrEqualTo(403);
    }

    @Test
    void aUarFollowsTheRegistration() {
        Account user = hss.api()
                .provision(
                        home.newAccount("user"),
                        Map.of("capabilities", List.of(7), "optionalCapabilities", List.of(8)));

        DiameterMessage first = uar(user, Cx.Authorization.REGISTRATION);
        assertThat(first.result()).isEqualTo(Cx.FIRST_REGISTRATION);
        assertThat(first.avps().group(Cx.SERVER_CAPABILITIES).list())
                .extracting(Avp::code, Avp::number)
                .containsExactly(tuple(604, 7), tuple(605, 8));
        assertThat(uar(user, Cx.Authorization.DE_REGISTRATION).result()).isEqualTo(Cx.IDENTITY_NOT_REGISTERED);

        mar(user, "unknown");
        assertThat(uar(user, Cx.Authorization.REGISTRATION).avps().text(Cx.SERVER_NAME))
                .isEqualTo(SCSCF);
        assertThat(lir(user.publicIds().get(1)).result())
                .as("a challenge registers nobody")
                .isEqualTo(Cx.IDENTITY_NOT_REGISTERED);

        sar(user, Cx.Assignment.REGISTRATION, SCSCF);
        sar(user, Cx.Assignment.USER_DEREGISTRATION, "sip:another.ims.test");
        assertThat(uar(user, Cx.Authorization.REGISTRATION).result()).isEqualTo(Cx.SUBSEQUENT_REGISTRATION);
        assertThat(lir(user.publicIds().get(1)).avps().text(Cx.SERVER_NAME)).isEqualTo(SCSCF);

        sar(user, Cx.Assignment.TIMEOUT_DEREGISTRATION, SCSCF);
        assertThat(uar(user, Cx.Authorization.REGISTRATION).result()).isEqualTo(Cx.FIRST_REGISTRATION);
    }

    @Test
    void eachRefusalHasItsCodeAndIsExplained() {
        Account user = home.subscriber("user");
        Account sim = sim();
        Account barred = hss.api().provision(home.newAccount("barred"), Map.of("barred", true));
        Account mixed = new Account(sim.privateId(), user.publicIds(), user.secret());
        Account nobody = home.newAccount("nobody");

        assertThat(uar(nobody, Cx.Authorization.REGISTRATION).result()).isEqualTo(Cx.USER_UNKNOWN);
        assertThat(uar(new Account(nobody.privateId(), user.publicIds(), user.secret()), Cx.Authorization.REGISTRATION)
                        .result())
                .isEqualTo(Cx.USER_UNKNOWN);
        assertThat(uar(mixed, Cx.Authorization.REGISTRATION).result()).isEqualTo(Cx.IDENTITIES_DONT_MATCH);
        assertThat(mar(mixed, Cx.SIP_DIGEST).result()).isEqualTo(Cx.IDENTITIES_DONT_MATCH);
        assertThat(sar(mixed, Cx.Assignment.USER_DEREGISTRATION, SCSCF).result())
                .isEqualTo(Cx.IDENTITIES_DONT_MATCH);
        assertThat(uar(barred, Cx.Authorization.REGISTRATION).result()).isEqualTo(Result.AUTHORIZATION_REJECTED);
        assertThat(mar(user, Cx.AKA).result()).isEqualTo(Cx.AUTH_SCHEME_NOT_SUPPORTED);
        assertThat(mar(sim, Cx.SIP_DIGEST).result()).isEqualTo(Cx.AUTH_SCHEME_NOT_SUPPORTED);
        assertThat(mar(sim, Cx.AKA, Cx.SIP_AUTHORIZATION.of(new byte[30])).result())
                .isEqualTo(Result.AUTHENTICATION_REJECTED);
        assertThat(mar(sim, Cx.AKA, Cx.SIP_AUTHORIZATION.of(new byte[29])).result())
                .isEqualTo(Result.INVALID_AVP_VALUE);
        assertThat(ask(Cx.USER_AUTHORIZATION, user).result()).isEqualTo(Result.MISSING_AVP);
        assertThat(sar(user, Cx.Assignment.REGISTRATION, "no URI").result()).isEqualTo(Result.INVALID_AVP_VALUE);
        assertThat(lir(nobody.publicIds().get(0)).result()).isEqualTo(Cx.USER_UNKNOWN);
        assertThat(hss.api()
                        .get("/api/v1/traces?outcome=failed&q=" + nobody.user())
                        .findValuesAsText("headline"))
                .hasSize(2)
                .allMatch(headline -> headline.startsWith("No subscriber has the identity"));
    }

    @Test
    void digestMd5GetsAHashOrAVectorAndNeverTheSecret() {
        Account user = home.subscriber("user");

        Avps digest = mar(user, "Digest-MD5").avps().group(Cx.SIP_AUTH_DATA_ITEM);

        assertThat(digest.text(Cx.SIP_AUTHENTICATION_SCHEME)).isEqualTo("SIP Digest");
        assertThat(digest.find(Cx.SIP_AUTHORIZATION)).isEmpty();
        assertThat(digest.group(Cx.SIP_DIGEST_AUTHENTICATE).text(Cx.DIGEST_HA1))
                .isEqualTo(DigestAlgorithm.MD5.ha1(user.privateId(), "ims.test", user.password()));
        assertThat(mar(sim(), "Digest-MD5").avps().group(Cx.SIP_AUTH_DATA_ITEM).text(Cx.SIP_AUTHENTICATION_SCHEME))
                .isEqualTo("Digest-AKAv1-MD5");
    }

    @Test
    void userDataIsValidAndChangesArePushedEvenAfterACrash() throws IOException {
        Account user = hss.api().provision(home.newAccount("user"), Map.of("ifc", VOICEMAIL, "media", "no video"));
        assertThat(lir(user.publicIds().get(0)).result()).isEqualTo(Cx.UNREGISTERED_SERVICE);
        assertThat(valid(sar(user, Cx.Assignment.REGISTRATION, SCSCF).avps()))
                .contains("sip:127.9.0.1:5099", user.publicIds().get(1));

        hss.kill();
        hss.start();
        hss.api().provision(user.alsoKnownAs("tel:+4930556"));
        cscf.dials(port());

        Avps ppr = cscf.receives(Cx.PUSH_PROFILE).avps();
        assertThat(ppr.text(Base.DESTINATION_HOST)).isEqualTo(cscf.name());
        assertThat(valid(ppr)).contains("tel:+4930556");

        sar(user, Cx.Assignment.REGISTRATION, "sip:another.ims.test");
        assertThat(nextTermination(user)).isEqualTo(Cx.Termination.NEW_SERVER_ASSIGNED);
        hss.api().provision(user.alsoKnownAs("tel:+4930556").withPassword("another"));
        assertThat(nextTermination(user)).isEqualTo(Cx.Termination.SERVER_CHANGE);
        sar(user, Cx.Assignment.REGISTRATION, SCSCF);
        hss.api().put("/api/v1/subscribers/" + user.privateId() + "/bar", Map.of());
        assertThat(nextTermination(user)).isEqualTo(Cx.Termination.PERMANENT_TERMINATION);
    }

    @Test
    void ofTwoProfilesLostWithTheirConnectionTheNewerIsPushedAgain() throws IOException {
        Account user = home.subscriber("user");
        sar(user, Cx.Assignment.REGISTRATION, SCSCF);
        cscf.on(Cx.PUSH_PROFILE, unanswered -> null);
        for (String number : List.of("tel:+4930557", "tel:+4930558")) {
            hss.api().provision(user.alsoKnownAs(number));
            assertThat(nextProfile(user)).contains(number);
        }

        cscf.close();
        awaitPeer(cscf.name(), 0);
        cscf.on(Cx.PUSH_PROFILE, ppr -> List.of(Result.SUCCESS.avp())).dials(port());

        assertThat(nextProfile(user)).contains("tel:+4930558").doesNotContain("tel:+4930557");
    }

    private static String nextProfile(Account user) {
        return Stream.generate(() -> cscf.receives(Cx.PUSH_PROFILE).avps())
                .filter(ppr -> ppr.text(Base.USER_NAME).equals(user.privateId()))
                .findFirst()
                .orElseThrow()
                .text(Cx.USER_DATA);
    }

    private static Cx.Termination nextTermination(Account user) {
        Avps rtr = cscf.receives(Cx.REGISTRATION_TERMINATION).avps();
        assertThat(rtr.text(Base.USER_NAME)).isEqualTo(user.privateId());
        return rtr.group(Cx.DEREGISTRATION_REASON).require(Cx.REASON_CODE).choice(Cx.Termination.class);
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void tsharkFindsNothingWrongInAnyMessage() {
        assumeTrue(capture != null, "Capturing packets needs root, or membership of the group wireshark");

        // Kamailio's SAR holds the Call-ID in an AVP of its own, which tshark does not know.
        assertThat(capture.tshark(
                        "diameter and (_ws.malformed or _ws.expert.severity >= warning) and not diameter.avp.code == 494",
                        List.of("_ws.col.Info", "_ws.expert.message")))
                .isEmpty();
        assertThat(capture.tshark("diameter.flags.request == 0", List.of("diameter.cmd.code")).stream()
                        .flatMap(codes -> Stream.of(codes.split(","))))
                .contains("257", "282", "300", "301", "302", "303", "304", "305");
    }
}
