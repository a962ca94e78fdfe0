package waypost.flows;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static waypost.sip.Methods.MESSAGE;
import static waypost.sms.Handset.address;
import static waypost.sms.Handset.ucs2;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import waypost.server.phone.Account;
import waypost.server.phone.Edits;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.sms.Fates;
import waypost.sms.Handset;
import waypost.sms.Handset.Delivered;
import waypost.sms.Tshark;

/** Anna and Ben have handsets; Alice and Bob have softphones. */
class SmsFlowIT extends OnBothLayouts {
    private static final String PART_ONE = "00100500032A0201A061391DF4769741";
    private static final String PART_TWO = "000E0500032A0202C26E32887E7F03";
    private static final String WITH_HEADER = "41";
    private static final String WITH_REPORT = "21";

    private Handset anna;
    private Handset ben;
    private Fates fates;

    @BeforeEach
    void registerHandsets() {
        anna = Handset.registered(network, "anna");
        ben = Handset.registered(network, "ben");
        fates = new Fates(network.services().api());
        awaitKnown(ben);
    }

    @AfterAll
    static void tsharkDecodesEveryPdu() {
        Tshark.decodesEveryPdu();
    }

    /** A gateway on another node hears of a registration a moment after the phone does. */
    private void awaitKnown(Handset handset) {
        if (!network.services().equals(network.scscf())) {
            String user = handset.phone().account().user();
            await().atMost(Duration.ofSeconds(20))
                    .until(() -> !network.services()
                            .api()
                            .get("/api/v1/traces?method=REGISTER&outcome=succeeded&q=" + user)
                            .get("items")
                            .isEmpty());
        }
    }

    private static String digits(Phone softphone) {
        return number(softphone).substring("tel:".length());
    }

    @Test
    void anSmsIsRelayedAsItCameAndIsDeliveredOnlyByItsRpAck() {
        String text = "0008C8340800AA6DCA";
        Outgoing sent = anna.sends(message -> message.with(HeaderNames.FROM, "<sip:anonymous@anonymous.invalid>;tag=1")
                .withBody(
                        Handset.TYPE,
                        Handset.HEX.parseHex("000100001401" + "01" + address(ben.number()) + "00" + text)));
        assertThat(anna.reportOn(sent)).startsWith("030141090100");

        Delivered delivery = ben.receives();
        assertThat(delivery.tpdu())
                .startsWith("04" + address(anna.number()) + "0000")
                .endsWith(text.substring(2));
        assertThat(delivery.request().header("Request-Disposition")).isEqualTo("no-fork");
        anna.sends(delivery.report("02", "")).receives(488);
        fates.become(ben.number(), "state", "waiting");
        ben.sends(delivery.report("02", "")).receives(202);
        fates.become(ben.number(), "state", "delivered");

        assertThat(network.services().api().trace(sent.callId()).findValuesAsText("sentence"))
                .anyMatch(note -> note.endsWith("SMS-SUBMIT 1 to " + ben.number() + ": GSM-7 \"Hi @ 5€\"."))
                .contains("The SMS gateway sends RP-ACK 1.");
        assertThat(network.nodes()).noneMatch(node -> node.log().contains("Hi @ 5"));
    }

    @Test
    void anyCentreAndAnySpellingOfTheNumberWillDo() {
        String national = ben.number().substring(2);
        List<String> centres =
                List.of("tel:+7", "sip:ims.test", number(bob), "sip:+0@far.test;user=phone", bob.identity());
        List<String> spellings = List.of(
                address("1" + national),
                address("001" + national),
                address(national),
                address(national).replaceFirst("81", "A1"),
                address("0111" + national));
        for (int i = 0; i < centres.size(); i++) {
            assertThat(anna.hasCentre(centres.get(i)).submits("01", spellings.get(i), ucs2("no. " + i)))
                    .as(spellings.get(i))
                    .startsWith("03");
            ben.receives().holds("no. " + i).isAcknowledged();
        }
    }

    @Test
    void whatCannotBeSentGetsRpErrorAndASentence() {
        assertThat(anna.submits("01", address("+12125550000"), ucs2("x"))).isEqualTo("05010101");
        assertThat(anna.exchanges("")).isEqualTo("05000160");
        Outgoing cut = anna.sends("00090000090100028121000005C8");
        assertThat(anna.reportOn(cut)).isEqualTo("05090160");
        assertThat(network.services().api().trace(cut.callId()).findValuesAsText("headline"))
                .contains("The PDU is refused: TP-UD needs 5 octets, but has 1.");

        String forgedDelivery = "010807912121550500F00016040DD0D7701EFE9ED30100006210203040500002C834";
        assertThat(anna.hasCentre(bob.identity()).exchanges(forgedDelivery)).isEqualTo("05080161");
        Outgoing posing = anna.sends(message -> message.with(HeaderNames.CALL_ID, "sms-" + "0".repeat(24) + "-1-8")
                .withBody(Handset.TYPE, Handset.HEX.parseHex(forgedDelivery)));
        assertThat(anna.reportOn(posing)).isEqualTo("05080161");
        bob.receivesNothingBeforeMarkerFrom(alice);
    }

    @Test
    void messagesWaitForAnAbsentPhoneAndGoOutInOrder() {
        ben.phone().deregisters();
        anna.texts(ben.number(), "one");
        alice.messages(ben.phone().identity(), "два").receives(202);
        anna.texts(ben.number(), "three");
        fates.become(ben.number(), "state", "waiting", "waiting", "waiting");

        ben.registers();
        for (String text : List.of("one", "два", "three")) {
            Delivered delivery = ben.receives().holds(text);
            assertThat(ben.phone().unreadRequests()).isEmpty();
            delivery.isAcknowledged();
        }
        fates.become(ben.number(), "state", "delivered", "delivered", "delivered");
    }

    @Test
    void aStatusReportTellsOfDeliveryAndOfExpiry() {
        String accepted =
                anna.submits(WITH_REPORT, address(ben.number()), ucs2("ping")).substring(12);
        assertThat(ben.receives().isAcknowledged().tpdu()).startsWith("24");
        assertThat(anna.receives().isAcknowledged().tpdu())
                .startsWith("0601" + address(ben.number()) + accepted)
                .endsWith("00");

        Handset absent = Handset.switchedOff(network, "absent");
        String validForOneSecond = "08" + "02010000000000" + "020041";
        anna.submits("29", address(absent.number()), validForOneSecond);
        assertThat(anna.receives().isAcknowledged().tpdu()).startsWith("0602").endsWith("46");
        assertThat(fates.of(absent.phone().identity()).findValuesAsText("state"))
                .containsExactly("expired");
    }

    @Test
    void aMessageThatIsRefusedAgainAndAgainLetsTheNextOnePass() {
        anna.texts(ben.number(), "poison");
        anna.texts(ben.number(), "next");

        ben.receives().holds("poison").isRefused(111);
        ben.phone().receives(MESSAGE).answers(400);
        ben.receives().holds("next").isAcknowledged();
        fates.become(ben.number(), "reason", "The phone acknowledged it.", "The delivery was refused with 400.");
    }

    @Test
    void aFullMemoryHoldsMessagesUntilRpSmma() {
        anna.texts(ben.number(), "one");
        ben.receives().isRefused(22);
        anna.texts(ben.number(), "two");
        fates.become(ben.number(), "attempts", "0", "1");

        assertThat(ben.exchanges("0609")).isEqualTo("0309");
        ben.receives().holds("one").isAcknowledged();
        Delivered second = ben.receives().holds("two");
        ben.sends(message -> second.report("02", "").apply(message).without(Handset.IN_REPLY_TO))
                .receives(202);
        fates.become(ben.number(), "state", "delivered", "delivered");
    }

    @Test
    void aSubmissionThatThePhoneRepeatsIsStoredOnce() {
        String rest = "07" + address(ben.number()) + "00" + ucs2("A");
        String first = anna.exchanges("000100000F01" + rest);

        assertThat(anna.exchanges("000200000F05" + rest)).isEqualTo("0302" + first.substring(4));
        assertThat(fates.of(ben.number())).hasSize(1);
    }

    @Test
    void aHandsetGetsThePartsAndASoftphoneTheWholeText() {
        for (String number : List.of(ben.number(), digits(bob))) {
            anna.submits(WITH_HEADER, address(number), PART_TWO);
            anna.submits(WITH_HEADER, address(number), PART_ONE);
        }
        anna.texts(digits(bob), "Hi😀");

        assertThat(ben.receives().isAcknowledged().tpdu()).startsWith("44").endsWith(PART_TWO.substring(2));
        assertThat(ben.receives().isAcknowledged().tpdu()).endsWith(PART_ONE.substring(2));
        SipRequest joined = bob.receives(MESSAGE).answers(200).request();
        assertThat(joined.mediaType()).isEqualTo("text/plain");
        assertThat(joined.bodyText()).isEqualTo("Part one and two");
        assertThat(joined.from().uri()).hasToString(anna.phone().identity());
        assertThat(bob.receives(MESSAGE).answers(200).request().bodyText()).isEqualTo("Hi😀");
        fates.become(bob.identity(), "state", "delivered", "delivered", "delivered");
    }

    @Test
    void aTextForAHandsetIsConvertedAndSplitBetweenCharacters() {
        String gsm = "@£$¥èéùìòÇØøÅåΔ_ΦΓΛΩΠΨΣΘΞÆæßÉ !\"#¤%&'()*+,-./09:;<=>?¡AZÄÖÑÜ§¿azäöñüà^{}[~]|";
        String first = gsm + "x".repeat(152 - gsm.length() - "^{}[~]|".length());
        alice.messages(ben.phone().identity(), first + "€ and the rest").receives(202);
        alice.sends(
                        MESSAGE,
                        "tel:" + ben.number(),
                        message -> Edits.<SipRequest>body("text/plain", "я".repeat(66) + "😀 да!")
                                .apply(message.with(HeaderNames.PRIVACY, "id")))
                .receives(202);

        List<SipRequest> parts = Stream.generate(
                        () -> ben.receives().isAcknowledged().request())
                .limit(4)
                .toList();
        String sender = digits(alice).substring(1);
        assertThat(Tshark.read(parts, "gsm_sms.tp-oa", "gsm_sms.udh.mm.msg_part", "gsm_sms.sms_text"))
                .containsExactly(
                        sender + "|1|" + first,
                        sender + "|2|€ and the rest",
                        "anonymous|1|" + "я".repeat(66),
                        "anonymous|2|😀 да!");
    }

    @Test
    void textsBetweenSoftphonesAreNeitherStoredNorAnsweredForThem() {
        Outgoing sent = alice.messages(bob.identity(), "hello");
        assertThat(bob.receives(MESSAGE).answers(486).request().callId()).isEqualTo(sent.callId());
        sent.receives(486);
        bob.deregisters();
        alice.messages(bob.identity(), "hello").receives(480);

        assertThat(fates.of(bob.identity())).isEmpty();
    }

    @Test
    void aUsersSoftphoneNeverGetsTheirHandsetsPdus() {
        Phone softphone = network.phone(ben.phone().account()).registered();
        anna.texts(ben.number(), "to Ben");
        ben.receives().holds("to Ben").isAcknowledged();
        ben.texts(anna.number(), "to Anna");

        softphone.receivesNothingBeforeMarkerFrom(alice);
    }

    @Test
    void aSubscribersOwnCriteriaSendNoSmsButTheyStillReceive() {
        String criteria = "<InitialFilterCriteria><Priority>1</Priority><TriggerPoint><ConditionTypeCNF>0"
                + "</ConditionTypeCNF><SPT><Group>0</Group><Method>INFO</Method></SPT></TriggerPoint>"
                + "<ApplicationServer><ServerName>sip:127.9.0.1</ServerName></ApplicationServer></InitialFilterCriteria>";
        Handset own = new Handset(
                        network.phone(network.api().provision(network.newAccount("own"), Map.of("ifc", criteria)))
                                .open())
                .registers();

        own.sends("0609").receives(404);
        anna.texts(own.number(), "hello");
        own.receives().holds("hello").isAcknowledged();
        fates.become(own.number(), "state", "delivered");
    }

    @Test
    void theManualsCriteriaCarrySmsAndText() throws IOException {
        String manual = Files.readString(Path.of("docs", "sms.md"));
        String criteria = manual.substring(manual.indexOf("<InitialFilterCriteria>"), manual.lastIndexOf("```"))
                .replace("192.0.2.20:5060", "sms@" + network.services().hostPort());
        Account account = network.api().provision(network.newAccount("manual"), Map.of("ifc", criteria));
        Handset own = new Handset(network.phone(account).open()).registers();
        awaitKnown(own);

        own.texts(digits(bob), "to Bob");
        assertThat(bob.receives(MESSAGE).answers(200).request().bodyText()).isEqualTo("to Bob");
        bob.messages(own.phone().identity(), "да").receives(202);
        own.receives().holds("да").isAcknowledged();
    }

    @Test
    void theNextHolderOfANumberGetsNoneOfTheLastOnesMessages() {
        Handset gone = Handset.switchedOff(network, "gone");
        anna.submits(WITH_REPORT, address(gone.number()), ucs2("private"));
        network.api().delete("/api/v1/subscribers/" + gone.phone().account().privateId());

        assertThat(anna.receives().isAcknowledged().tpdu()).startsWith("0601").endsWith("48");
        fates.become(gone.phone().identity(), "state", "cancelled");
    }

    @Test
    void anAdminsTextComesFromANameOrFromANumberAsItWasGiven() {
        assertThat(fates.send("", ben.number(), "Hi").statusCode()).isEqualTo(202);
        fates.send("1511", ben.number(), "Hi");
        fates.send("Lab", bob.identity(), "<b>Hi</b>");

        assertThat(ben.receives().isAcknowledged().tpdu())
                .startsWith("040DD0D7701EFE9ED301")
                .endsWith("02C834");
        assertThat(ben.receives().isAcknowledged().tpdu()).startsWith("04" + address("1511"));
        SipRequest text = bob.receives(MESSAGE).answers(200).request();
        assertThat(text.from().displayName() + text.bodyText()).isEqualTo("Lab<b>Hi</b>");
    }
}
