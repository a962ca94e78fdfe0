package waypost.sms.pdu;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The bodies in hex were checked with tshark. */
class PduTest {
    private static final HexFormat HEX = HexFormat.of().withUpperCase();
    private static final Instant SENT = Instant.parse("2026-01-02T03:04:05Z");
    private static final SmsAddress CENTRE = SmsAddress.parse("+12125550000");
    private static final String PING = "00050007912121550500F01231050B912121550501F20000A704D0B4FB0C";
    private static final String PART_ONE =
            "00030007912121550500F01B41030B912121550501F20000100500032A0201A061391DF4769741";
    private static final String PART_TWO =
            "00040007912121550500F01A41040B912121550501F200000E0500032A0202C26E32887E7F03";

    private static SmsSubmit submit(String body) {
        return ((RpMessage.Data) RpMessage.decode(HEX.parseHex(body))).submit();
    }

    /** An SMS-SUBMIT to 12, from TP-PID on. */
    private static SmsSubmit tpdu(String flags, String rest) {
        return SmsSubmit.decode(HEX.parseHex(flags + "00028121" + rest));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            00010007912121550500F01401010B912121550501F2000008C8340800AA6DCA | RP-DATA 1, SMS-SUBMIT 1 to +12125550102: GSM-7 "Hi @ 5€"
            00020007912121550500F01501020B912121550501F200080800480069D83DDE00 | RP-DATA 2, SMS-SUBMIT 2 to +12125550102: UCS-2 "Hi😀"
            0003000010410304812143000407060804012C0202 | RP-DATA 3, SMS-SUBMIT 3 to 1234: part 2 of 2 of message 300, 0 octets of data
            0206 | RP-ACK 6
            020641020000 | RP-ACK 6
            04060116410300D300 | RP-ERROR 6 with cause 22 (memory capacity exceeded)
            0609 | RP-SMMA 9: the phone has room again
            """)
    void readsWhatPhonesSend(String body, String meaning) {
        assertThat(RpMessage.decode(HEX.parseHex(body)).describe()).isEqualTo(meaning);
    }

    @Test
    void writesWhatTheNetworkSends() {
        SmsSubmit ping = submit(PING);
        SmsSubmit hi = SmsSubmit.of(CENTRE, UserData.split("Hi", 0).get(0));

        assertThat(List.of(
                        RpMessage.ack(5, SENT),
                        RpMessage.error(1, RpCause.UNASSIGNED_NUMBER),
                        RpMessage.data(6, CENTRE, ping.deliver(SmsAddress.parse("+12125550101"), SENT)),
                        RpMessage.data(7, CENTRE, ping.statusReport(SENT, SENT.plusSeconds(4), 0)),
                        RpMessage.data(8, CENTRE, hi.deliver(SmsAddress.parse("Waypost"), SENT))))
                .map(HEX::formatHex)
                .containsExactly(
                        "03054109010062102030405000",
                        "05010101",
                        "010607912121550500F00017240B912121550501F100006210203040500004D0B4FB0C",
                        "010707912121550500F0001906050B912121550501F2621020304050006210203040900000",
                        "010807912121550500F00016040DD0D7701EFE9ED30100006210203040500002C834");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            00 | 96 | it ends before the RP message reference
            0001000791 | 96 | RP-Destination Address needs 7 octets, but has 1
            0101 | 97 | a phone does not send RP message type 1
            040100 | 96 | it ends before RP-Cause
            000100000100 | 96 | TP-MTI is 0
            000100000102 | 69 | SMS-COMMAND
            0001000003010015 | 96 | TP-DA has 21 digits
            000100000801000281210000A1 | 96 | TP-UDL is 161
            00010000090100028121000005C8 | 96 | TP-UD needs 5 octets, but has 1
            0001000009010002812100080141 | 96 | odd number of octets
            0001000009410002812100040109 | 96 | header is longer than TP-UD
            000100000B4100028121000403020003 | 96 | an element of the user data header needs 3 octets
            000100000F190002812100006231203040500000 | 96 | TP-VP is not a date
            """)
    void aBadPduNamesItsFault(String body, int cause, String fault) {
        assertThatThrownBy(() -> RpMessage.decode(HEX.parseHex(body)))
                .hasMessageContaining(fault)
                .isInstanceOfSatisfying(
                        MalformedPduException.class,
                        e -> assertThat(e.rpCause().code()).isEqualTo(cause));
    }

    @ParameterizedTest
    @CsvSource({
        "01, '', P30D",
        "11, 00, PT5M",
        "11, 8F, PT12H",
        "11, A7, PT24H",
        "11, A8, P2D",
        "11, FF, P30D",
        "09, 020A0000000000, PT10S",
        "09, 03102030000000, PT1H2M3S",
        "19, 62102030405048, PT1H"
    })
    void theSenderMayShortenTheValidity(String flags, String period, Duration kept) {
        assertThat(tpdu(flags, "0000" + period + "00").validity().end(SENT, Duration.ofDays(30)))
                .isEqualTo(SENT.plus(kept));
    }

    @ParameterizedTest
    @CsvSource({
        "a, 160, 1",
        "a, 161, 2",
        "a, 306, 2",
        "a, 307, 3",
        "€, 80, 1",
        "€, 153, 3",
        "я, 70, 1",
        "я, 134, 2",
        "😀, 67, 3"
    })
    void aTextTakesAsFewPartsAsLeaveEachCharacterWhole(String character, int count, int parts) {
        List<UserData> split = UserData.split(character.repeat(count), 7);

        assertThat(split)
                .hasSize(parts)
                .allSatisfy(
                        part -> assertThat(part.text().replace(character, "")).isEmpty());
        assertThat(UserData.join(split)).isEqualTo(character.repeat(count));
    }

    @Test
    void aTextBeyondTheLastPartIsRefused() {
        assertThat(UserData.split("a".repeat(153 * 255), 0)).hasSize(255);
        assertThatThrownBy(() -> UserData.split("a".repeat(153 * 255 + 1), 0)).hasMessageContaining("takes 256 parts");
    }

    @Test
    void partsAreJoinedEvenWhereTheSenderSplitACharacter() {
        assertThat(UserData.join(
                        List.of(submit(PART_ONE).userData(), submit(PART_TWO).userData())))
                .isEqualTo("Part one and two");
        assertThat(UserData.join(List.of(
                        tpdu("01", "000802D83D").userData(),
                        tpdu("01", "000802DE00").userData())))
                .isEqualTo("😀");
        assertThat(UserData.join(List.of(
                        tpdu("01", "0000011B").userData(),
                        tpdu("01", "00000165").userData())))
                .isEqualTo("€");
    }

    @Test
    void damagedPdusAreRefusedOrDeliveredWhole() {
        Random random = new Random(1);
        for (int i = 0; i < 5000; i++) {
            byte[] body = HEX.parseHex(List.of(PING, PART_ONE, PART_TWO).get(i % 3));
            for (int flips = random.nextInt(4); flips > 0; flips--) {
                body[random.nextInt(body.length)] = (byte) random.nextInt(256);
            }
            SmsFuzz.fuzzerTestOneInput(i % 5 == 0 ? Arrays.copyOf(body, random.nextInt(body.length)) : body);
        }
    }
}
