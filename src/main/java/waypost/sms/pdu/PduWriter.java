package waypost.sms.pdu;

import java.io.ByteArrayOutputStream;

/** Writes fields in order. */
final class PduWriter {
    private final ByteArrayOutputStream pdu = new ByteArrayOutputStream();

    PduWriter octet(int value) {
        pdu.write(value);
        return this;
    }

    PduWriter octets(byte[] value) {
        pdu.writeBytes(value);
        return this;
    }

    PduWriter lengthAndValue(byte[] value) {
        return octet(value.length).octets(value);
    }

    byte[] toBytes() {
        return pdu.toByteArray();
    }
}
