package waypost.sms;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static org.assertj.core.api.Assertions.assertThat;
import static waypost.sip.Methods.MESSAGE;

import java.util.HexFormat;
import java.util.function.UnaryOperator;
import waypost.server.phone.Incoming;
import waypost.server.phone.Outgoing;
import waypost.server.phone.Phone;
import waypost.sip.HeaderNames;
import waypost.sip.SipRequest;
import waypost.testkit.Network;

/** A scripted phone that takes SMS. It writes and reads PDUs as hex, and shares no code with the codec under test. */
public final class Handset {
    public static final String TYPE = "application/vnd.3gpp.sms";
    public static final String IN_REPLY_TO = "In-Reply-To";
    public static final HexFormat HEX = HexFormat.of().withUpperCase();

    private final Phone phone;
    private String centre = "tel:+7";
    private int reference;

    /** An RP-DATA that the handset has answered with 200. */
    public record Delivered(Handset handset, SipRequest request) {
        public String hex() {
            return HEX.formatHex(request.body());
        }

        /** The TPDU, after the empty RP-Destination Address. */
        public String tpdu() {
            int destinationAt = 3 + request.body()[2];
            assertThat(request.body()[destinationAt]).isZero();
            return hex().substring(2 * (destinationAt + 2));
        }

        public Delivered holds(String text) {
            assertThat(hex()).endsWith(HEX.formatHex(text.getBytes(UTF_16BE)));
            return this;
        }

        public Delivered isAcknowledged() {
            handset.sends(report("02", "41020000")).receives(202);
            return this;
        }

        public void isRefused(int cause) {
            handset.sends(report("04", "01%02X".formatted(cause))).receives(202);
        }

        /** The edit that makes a MESSAGE a report on this delivery, addressed as Android addresses it. */
        public UnaryOperator<SipRequest> report(String type, String rest) {
            return message -> message.withUri(
                            request.address(HeaderNames.P_ASSERTED_IDENTITY).uri())
                    .with(IN_REPLY_TO, request.callId())
                    .withBody(TYPE, HEX.parseHex(type + hex().substring(2, 4) + rest));
        }
    }

    public Handset(Phone phone) {
        this.phone = phone;
    }

    /** A new subscriber's handset, not yet registered. */
    public static Handset switchedOff(Network network, String name) {
        return new Handset(network.phone(network.subscriber(name)).open());
    }

    public static Handset registered(Network network, String name) {
        return switchedOff(network, name).registers();
    }

    /** TP-DA or TP-OA: international with a plus sign, else of unknown type. */
    public static String address(String number) {
        String digits = number.replace("+", "");
        String padded = digits.length() % 2 == 0 ? digits : digits + "F";
        return "%02X".formatted(digits.length())
                + (number.startsWith("+") ? "91" : "81")
                + padded.replaceAll("(.)(.)", "$2$1");
    }

    /** TP-DCS, TP-UDL and TP-UD. */
    public static String ucs2(String text) {
        return "08%02X".formatted(2 * text.length()) + HEX.formatHex(text.getBytes(UTF_16BE));
    }

    public Phone phone() {
        return phone;
    }

    public String number() {
        return phone.account().publicIds().get(1).substring("tel:".length());
    }

    public Handset registers() {
        phone.registers(
                register -> register.with(HeaderNames.CONTACT, phone.contact().bracketed() + ";+g.3gpp.smsip"));
        return this;
    }

    public Handset hasCentre(String uri) {
        centre = uri;
        return this;
    }

    /** Sends a text, and waits for its RP-ACK. */
    public void texts(String number, String text) {
        assertThat(submits("01", address(number), ucs2(text))).startsWith("03");
    }

    /**
     * Sends an SMS-SUBMIT with the next reference, and returns the network's report.
     *
     * @param content from TP-DCS on
     */
    public String submits(String flags, String destination, String content) {
        reference++;
        String tpdu = flags + "%02X".formatted(reference) + destination + "00" + content;
        return exchanges("00%02X000291F7%02X".formatted(reference, tpdu.length() / 2) + tpdu);
    }

    /** Sends a PDU, and returns the network's report. */
    public String exchanges(String pdu) {
        return reportOn(sends(pdu));
    }

    public String reportOn(Outgoing sent) {
        sent.receives(202);
        SipRequest report = seen(phone.receives(
                        MESSAGE, request -> sent.callId().equals(request.header(IN_REPLY_TO))))
                .answers(200)
                .request();
        byte[] asked = sent.request().body();
        assertThat(report.body()[1]).as("the RP reference").isEqualTo(asked.length > 1 ? asked[1] : 0);
        return HEX.formatHex(report.body());
    }

    public Outgoing sends(String pdu) {
        return sends(message -> message.withBody(TYPE, HEX.parseHex(pdu)));
    }

    public Outgoing sends(UnaryOperator<SipRequest> edit) {
        return phone.sends(MESSAGE, centre, edit);
    }

    public Delivered receives() {
        Incoming delivery = seen(phone.receives(MESSAGE, request -> !request.has(IN_REPLY_TO)));
        assertThat(delivery.request().body()).startsWith(1);
        return new Delivered(this, delivery.answers(200).request());
    }

    private static Incoming seen(Incoming message) {
        assertThat(message.request().mediaType()).isEqualTo(TYPE);
        Tshark.note(message.request());
        return message;
    }
}
