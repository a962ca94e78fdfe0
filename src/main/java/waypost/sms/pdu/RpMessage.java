package waypost.sms.pdu;

import java.time.Instant;

/** What a phone sends at the relay layer (TS 24.011 7.3). The static methods write what the network sends. */
public sealed interface RpMessage {
    /** The media type of both (TS 24.341 7.1). */
    String MEDIA_TYPE = "application/vnd.3gpp.sms";

    int reference();

    /** The PDU in words, for the ladder. */
    String describe();

    /** RP-DATA. */
    record Data(int reference, SmsSubmit submit) implements RpMessage {
        @Override
        public String describe() {
            return "RP-DATA " + reference + ", " + submit.describe();
        }
    }

    /** RP-ACK. */
    record Ack(int reference) implements RpMessage {
        @Override
        public String describe() {
            return "RP-ACK " + reference;
        }
    }

    /** RP-ERROR. */
    record Failure(int reference, int cause) implements RpMessage {
        @Override
        public String describe() {
            return "RP-ERROR " + reference + " with " + RpCause.describe(cause);
        }
    }

    /** RP-SMMA. */
    record MemoryAvailable(int reference) implements RpMessage {
        @Override
        public String describe() {
            return "RP-SMMA " + reference + ": the phone has room again";
        }
    }

    /** Throws {@link MalformedPduException} if it is broken, or of a type that only the network sends. */
    static RpMessage decode(byte[] body) {
        PduReader pdu = new PduReader(body);
        int type = pdu.octet("the RP message type") & 7;
        int reference = pdu.octet("the RP message reference");
        return switch (type) {
            case 0 -> {
                // A lab's SIM holds anything as the centre's number, so the addresses go unread.
                pdu.lengthAndValue("RP-Originator Address");
                pdu.lengthAndValue("RP-Destination Address");
                yield new Data(reference, SmsSubmit.decode(pdu.lengthAndValue("RP-User Data")));
            }
            case 2 -> new Ack(reference);
            case 4 -> new Failure(reference, new PduReader(pdu.lengthAndValue("RP-Cause")).octet("RP-Cause") & 0x7F);
            case 6 -> new MemoryAvailable(reference);
            default ->
                throw new MalformedPduException(
                        RpCause.MESSAGE_TYPE_NOT_IMPLEMENTED, "a phone does not send RP message type " + type);
        };
    }

    /** The reference of a body that may be broken; 0 if it has none. */
    static int referenceIn(byte[] body) {
        return body.length > 1 ? body[1] & 0xFF : 0;
    }

    /** Whether a body's type is one that only the network sends, whatever follows it. */
    static boolean claimsToBeFromNetwork(byte[] body) {
        return body.length > 0 && (body[0] & 1) == 1;
    }

    /** RP-DATA for a phone. RP-Destination Address must be empty, or an iPhone shows nothing. */
    static byte[] data(int reference, SmsAddress centre, byte[] tpdu) {
        return new PduWriter()
                .octet(1)
                .octet(reference)
                .lengthAndValue(centre.encodeForRelay())
                .octet(0)
                .lengthAndValue(tpdu)
                .toBytes();
    }

    /** The RP-ACK of an RP-SMMA. */
    static byte[] ack(int reference) {
        return new PduWriter().octet(3).octet(reference).toBytes();
    }

    /** The RP-ACK of a submitted message, with the optional RP-User Data element, 0x41. */
    static byte[] ack(int reference, Instant accepted) {
        return new PduWriter()
                .octets(ack(reference))
                .octet(0x41)
                .lengthAndValue(SmsSubmit.submitReport(accepted))
                .toBytes();
    }

    static byte[] error(int reference, RpCause cause) {
        return new PduWriter()
                .octet(5)
                .octet(reference)
                .octet(1)
                .octet(cause.code())
                .toBytes();
    }
}
