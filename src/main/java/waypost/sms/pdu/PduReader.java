package waypost.sms.pdu;

import java.util.Arrays;

/** Reads fields in order, and names the one at which a PDU runs out. */
final class PduReader {
    private final byte[] pdu;
    private int position;

    PduReader(byte[] pdu) {
        this.pdu = pdu;
    }

    boolean hasMore() {
        return position < pdu.length;
    }

    int octet(String field) {
        if (!hasMore()) {
            throw new MalformedPduException("it ends before " + field);
        }
        return pdu[position++] & 0xFF;
    }

    byte[] octets(int count, String field) {
        int left = pdu.length - position;
        if (count > left) {
            throw new MalformedPduException(field + " needs " + count + " octets, but has " + left);
        }
        position += count;
        return Arrays.copyOfRange(pdu, position - count, position);
    }

    /** A value that follows its length. */
    byte[] lengthAndValue(String field) {
        return octets(octet(field), field);
    }
}
