package waypost.sms.pdu;

import java.time.Instant;

/**
 * A message as its sender hands it in (TS 23.040 9.2.2.2), and the TPDUs that the centre makes of it.
 *
 * @param reference TP-MR
 * @param rejectsDuplicates TP-RD, which a phone sets when it sends a message again
 * @param wantsReport TP-SRR
 * @param protocol TP-PID
 */
public record SmsSubmit(
        int reference,
        boolean rejectsDuplicates,
        boolean wantsReport,
        SmsAddress destination,
        int protocol,
        ValidityPeriod validity,
        UserData userData) {
    private static final int DELIVER = 0;
    private static final int SUBMIT = 1;
    private static final int STATUS_REPORT = 2;
    private static final int COMMAND = 2;
    private static final int REJECT_DUPLICATES = 0x04;
    private static final int NO_MORE_MESSAGES = 0x04;
    private static final int REPORT = 0x20;
    private static final int HEADER = 0x40;
    private static final int TYPE_0_PROTOCOL = 0x40;

    /** A text that came by other means than SMS. */
    public static SmsSubmit of(SmsAddress destination, UserData userData) {
        return new SmsSubmit(0, false, false, destination, 0, ValidityPeriod.NONE, userData);
    }

    /** Throws {@link MalformedPduException} if it is broken, or another TPDU. */
    public static SmsSubmit decode(byte[] tpdu) {
        PduReader pdu = new PduReader(tpdu);
        int flags = pdu.octet("TP-MTI");
        if ((flags & 3) != SUBMIT) {
            throw (flags & 3) == COMMAND
                    ? new MalformedPduException(
                            RpCause.FACILITY_NOT_IMPLEMENTED, "it holds an SMS-COMMAND, which this centre lacks")
                    : new MalformedPduException("TP-MTI is " + (flags & 3) + ", and that of an SMS-SUBMIT is 1");
        }
        int reference = pdu.octet("TP-MR");
        SmsAddress destination = SmsAddress.read(pdu, "TP-DA");
        int protocol = pdu.octet("TP-PID");
        int codingScheme = pdu.octet("TP-DCS");
        return new SmsSubmit(
                reference,
                (flags & REJECT_DUPLICATES) != 0,
                (flags & REPORT) != 0,
                destination,
                protocol,
                ValidityPeriod.read(pdu, (flags >> 3) & 3),
                UserData.read(pdu, codingScheme, (flags & HEADER) != 0));
    }

    /** Without TP-RD and TP-VP, which matter only as it is handed in. So a repeat encodes as the original does. */
    public byte[] encode() {
        return withContent(new PduWriter().octet(SUBMIT | flags()).octet(reference), destination, new byte[0]);
    }

    /** The SMS-SUBMIT-REPORT of an RP-ACK (9.2.2.2a). */
    public static byte[] submitReport(Instant accepted) {
        return new PduWriter()
                .octet(SUBMIT)
                .octet(0)
                .octets(TimeStamps.encode(accepted))
                .toBytes();
    }

    /** The SMS-DELIVER (9.2.2.1). */
    public byte[] deliver(SmsAddress originator, Instant accepted) {
        return withContent(
                new PduWriter().octet(DELIVER | NO_MORE_MESSAGES | flags()), originator, TimeStamps.encode(accepted));
    }

    /** The SMS-STATUS-REPORT (9.2.2.3). A phone finds its message by TP-MR and the number as it was typed. */
    public byte[] statusReport(Instant accepted, Instant discharged, int status) {
        return new PduWriter()
                .octet(STATUS_REPORT | NO_MORE_MESSAGES)
                .octet(reference)
                .octets(destination.encode())
                .octets(TimeStamps.encode(accepted))
                .octets(TimeStamps.encode(discharged))
                .octet(status)
                .toBytes();
    }

    /** Whether it is for a person to read. Type 0 is never shown, and the protocols from 0x7C on are for the device. */
    public boolean isReadable() {
        return userData.isText() && protocol != TYPE_0_PROTOCOL && (protocol < 0x7C || protocol > 0x7F);
    }

    public String describe() {
        return "SMS-SUBMIT " + reference + " to " + destination + (wantsReport ? ", with a status report: " : ": ")
                + userData.describe();
    }

    private int flags() {
        return (wantsReport ? REPORT : 0) | (userData.hasHeader() ? HEADER : 0);
    }

    private byte[] withContent(PduWriter start, SmsAddress address, byte[] time) {
        return start.octets(address.encode())
                .octet(protocol)
                .octet(userData.codingScheme())
                .octets(time)
                .octets(userData.encode())
                .toBytes();
    }
}
