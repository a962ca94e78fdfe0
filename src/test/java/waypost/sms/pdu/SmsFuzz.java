package waypost.sms.pdu;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.util.List;

/** A Jazzer target: a PDU is refused, or can be stored and delivered unchanged; and any text survives splitting. */
public final class SmsFuzz {
    private static final SmsAddress CENTRE = SmsAddress.parse("+9990000");
    private static final int MOST_TPDU_OCTETS = 163;

    private SmsFuzz() {}

    public static void fuzzerTestOneInput(byte[] input) {
        String text = new String(input, UTF_8);
        List<UserData> parts = UserData.split(text, input.length).stream()
                .map(part ->
                        SmsSubmit.decode(SmsSubmit.of(CENTRE, part).encode()).userData())
                .toList();
        assertThat(String.join("", parts.stream().map(UserData::text).toList())).isEqualTo(text);

        RpMessage message;
        try {
            message = RpMessage.decode(input);
        } catch (MalformedPduException refused) {
            return;
        }
        assertThat(message.describe()).doesNotContain("\n", "\0");
        if (message instanceof RpMessage.Data data) {
            SmsSubmit stored = SmsSubmit.decode(data.submit().encode());
            assertThat(stored.userData()).isEqualTo(data.submit().userData());
            assertThat(stored.destination()).isEqualTo(data.submit().destination());
            Instant end = data.submit().validity().end(Instant.EPOCH, Duration.ofDays(3));
            assertThat(stored.deliver(SmsAddress.nearest(text), end)).hasSizeLessThanOrEqualTo(MOST_TPDU_OCTETS);
            assertThat(stored.statusReport(end, end, 0)).hasSizeLessThanOrEqualTo(MOST_TPDU_OCTETS);
        }
    }
}
